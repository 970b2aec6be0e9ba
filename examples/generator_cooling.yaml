# The fitted fans in a small system. The system, and every figure but the fans', is invented.
kind: system
time: 2000
required: 0.95
elements:
  fan A: {fit: generator_fans.yaml}
  fan B: {like: fan A}
  pump: {analogues: [0.991, 0.994, 0.995, 0.997]}
  thermostat: {tested: {units: 200, failures: 1}}
functions:
  airflow: {any: [fan A, fan B]}
  cooling: {all: [airflow, pump, thermostat]}
top: cooling
