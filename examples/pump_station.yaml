# A fault tree with a vote, a standby supply and a common cause. Invented figures.
kind: system
time: 720
required: 0.995
elements:
  pump 1: {tested: {time: 90000, failures: 2}}
  pump 2: {like: pump 1}
  pump 3: {like: pump 1}
  mains: {life: {model: exponential, rate: 5e-5}}
  diesel: {life: {model: weibull, shape: 1.5, scale: 6000}}
  inlet blocked: {probability: 5e-4, error_factor: 3}
functions:
  power: {standby: {units: [mains, diesel], switch: 0.98}}
gates:
  no flow: {or: [too few pumps, power, inlet blocked]}
  too few pumps: {at_least: 2, of: [pump 1, pump 2, pump 3]}
common_cause:
  pumps: {members: [pump 1, pump 2, pump 3], model: beta, factors: [0.05]}
top: no flow
