# Weights from pairwise comparison, and a criterion that has judgements in place of values. All of it is invented.
kind: decision
criteria:
  returns: {goal: min, limit: 3, unit: "%"}
  cost: {goal: min, unit: €}
  delivery: {goal: min, unit: days}
  support: {goal: max}
alternatives:
  North: {returns: 0.8, cost: 46, delivery: 30}
  East: {returns: 1.9, cost: 35, delivery: 45}
  West: {returns: 1.2, cost: 41, delivery: 14}
pairwise:
  - [1, 3, 5, 4]
  - [1/3, 1, 3, 2]
  - [1/5, 1/3, 1, 2]
  - [1/4, 1/2, 1/2, 1]
comparisons:
  support:
    - [1, 4, 2]
    - [1/4, 1, 1/3]
    - [1/2, 3, 1]
