# A section of railway catenary, past its specified life. Money is in thousands. All figures are invented.
kind: limit_state
time_unit: years
commissioned: 1984-06-01
age: 42
horizon: 70
specified_life: 40
bands: {negligible: 2, acceptable: 8, undesirable: 16}
failure_types:
  contact wire breaks:
    stress: friction
    life: {model: weibull, shape: 3.5, scale: 42}
    severity: {model: lognormal, mu: 4.4, sigma: 0.5}
  mast falls:
    stress: corrosion
    life: {model: weibull, shape: 4, scale: 75}
    severity: 400
  dropper tears:
    stress: force
    life: {model: weibull, shape: 1.8, scale: 14}
    severity: 6
  clamp burns:
    stress: thermomechanical
    life: {model: weibull, shape: 2.2, scale: 35}
    severity: 18
  insulator flashes over:
    stress: electromagnetic
    life: {model: exponential, rate: 0.05}
    severity: 12
repairs:
  - {time: 18, restores: 0.5}
  - {time: 33, restores: 0.4}
parameters:
  wire height (mm): {stress: friction, value: 9.9, min: 8.2, rate: -0.16, after_repair: 11.8}
  mast section lost (%): {stress: corrosion, value: 13, max: 20, rate: 0.31}
  clamp overheating (K): {stress: thermomechanical, value: 6, max: 15}
defects:
  cracked foundation: {stress: force, present: false}
max_rates: {total: 0.6}
costs:
  upkeep: 6
  upkeep_growth: 0.25
  budget: 700
  repair: {cost: 150, restores: 0.4}
  replace: {cost: 420}
  modernise: {cost: 600, risk_factor: 0.5, upkeep: 4}
