# 40 motorettes at four temperatures. Data: Nelson and Hahn 1972, by way of R's survival package.
kind: accelerated_life
data: motor_insulation.csv
stresses: {temperature_c: arrhenius}
use: {temperature_c: 130}
times: [20000]
