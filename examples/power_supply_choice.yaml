# Six designs of a power supply, with weights from the ranks of five experts. All of it is invented.
kind: decision
criteria:
  MTBF: {goal: max, limit: 20000, concession: 15000, unit: h}
  cost: {goal: min, unit: €}
  efficiency: {goal: max, unit: "%"}
  mass: {goal: min, limit: 6, unit: kg}
alternatives:
  basic: {MTBF: 24000, cost: 310, efficiency: 88, mass: 2.1}
  derated: {MTBF: 52000, cost: 430, efficiency: 92, mass: 2.9}
  duplex: {MTBF: 78000, cost: 690, efficiency: 87, mass: 4.4}
  fanless: {MTBF: 61000, cost: 560, efficiency: 94, mass: 3.8}
  last year's: {MTBF: 31000, cost: 480, efficiency: 85, mass: 3.3}
  triplex: {MTBF: 105000, cost: 1020, efficiency: 86, mass: 6.7}
expert_ranks:
  - [1, 2, 3, 4]
  - [1, 3, 2, 4]
  - [2, 1, 3, 4]
  - [1, 2, 3.5, 3.5]
  - [1, 2, 4, 3]
