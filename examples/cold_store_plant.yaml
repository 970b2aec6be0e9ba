# The refrigeration of the cold store, with the place of each element. Invented figures.
kind: system
time: 720
elements:
  mains: {reliability: 0.97, location: yard}
  generator: {reliability: 0.95, location: generator shed}
  switchboard: {reliability: 0.999, location: machine room}
  compressor 1: {reliability: 0.98, location: machine room}
  compressor 2: {like: compressor 1, location: annex}
  condenser 1: {reliability: 0.99, location: roof}
  condenser 2: {like: condenser 1, location: roof}
functions:
  power: {any: [mains, generator]}
  main line: {all: [power, switchboard, compressor 1, condenser 1]}
  reserve line: {all: [power, switchboard, compressor 2, condenser 2]}
  cooling: {any: [main line, reserve line]}
