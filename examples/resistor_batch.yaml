# Invented spectra of twelve film resistors. Two were given defects, and one of those a trap at 40 Hz.
kind: noise
data: resistor_batch.csv
voltage: 2
carriers: 4.0e+9
