# A gas laser with two operating modes, which share four elements. Figures: Original Research, no. 3, 2023.
kind: system
time: 1000
required: 0.99
analogue_interval: mean_deviation
elements:
  medium: {reliability: 1}
  resonator: {reliability: 1}
  generator: {analogues: [0.992, 0.993, 0.994, 0.994, 0.995]}
  modulator: {analogues: [0.996, 0.996, 0.997, 0.997, 0.998]}
  power_supply: {analogues: [0.996, 0.998, 0.998, 0.998, 0.999]}
functions:
  continuous: {all: [medium, resonator, power_supply, generator]}
  pulsed: {all: [continuous, modulator]}
  laser: {any: [continuous, pulsed]}
top: laser
