# The thickness of eight brake pads, in mm, against distance. Invented data.
kind: degradation
data: brake_pads.csv
limit: 3
model: dm
time_unit: km
times: [40000]
