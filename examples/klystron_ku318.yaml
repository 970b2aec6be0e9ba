# A published fit for the KU-318 klystron, late in its production. Early on it was 0.85, 5100, 1.2, 11000.
# For the KIU-12 it is 0.03, 800, 2.5, 9500.
kind: life_fit
life: {model: exponential_weibull_mixture, sudden_share: 0.56, sudden_mean: 5950, shape: 2.8, scale: 22300}
times: [5000]
