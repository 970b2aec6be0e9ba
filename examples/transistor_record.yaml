# An invented record, drawn with a level of 2e-11, an exponent of 1.1, a floor of 3e-13 and hum at 50 and 150 Hz.
kind: noise
data: transistor_record.csv
sample_rate: 500
band: [2, 220]
max_level: 5.0e-11
