# 167 parts, inspected 8 times. Data: Meeker and Escobar 1998, by way of R's survival package.
kind: life_fit
data: turbine_part_cracks.csv
time_unit: days
times: [1000]
mechanism: fatigue
