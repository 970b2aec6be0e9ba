# 70 fans of diesel generators, 12 of which failed. Data: Nelson 1982, by way of R's survival package.
kind: life_fit
data: generator_fans.csv
times: [2000, 8000]
