# Valve seats replaced on 41 diesel engines. Data: Nelson and Doganaksoy 1989, by way of R's survival package.
kind: growth
data: valve_seats.csv
time_unit: days
times: [100, 300, 650]
