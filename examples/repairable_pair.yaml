# Two units with one repair crew, and a common cause that fails both. Invented figures.
kind: markov
time: 500
start: both
up: [both, one]
transitions:
  - [both, one, 0.002]
  - [one, both, 0.05]
  - [one, none, 0.001]
  - [none, one, 0.05]
  - [both, none, 0.0002]
