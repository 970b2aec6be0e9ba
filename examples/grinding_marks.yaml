# Invented data. A grain on a wheel of radius R leaves a mark, whose middle part is chipped. Lengths are in mm.
kind: anova
data: grinding_marks.csv
derived:
  R: 100
  onset_um: 1000 * (sqrt(4*R^2 - chipped^2) - sqrt(4*R^2 - length^2)) / 2
response: onset_um
factors: [grit, coolant, feed]
confidence: 0.95
