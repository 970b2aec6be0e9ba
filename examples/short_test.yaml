# Ten units for 1000 hours. Invented figures.
kind: small_sample
units: 10
failures: [120, 340, 410, 655, 930]
duration: 1000
expected_rate: [0.0005, 0.001]
