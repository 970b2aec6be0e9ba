# The depth, in µm, that a diamond grain cuts in silicon carbide without chipping. Data: Dushko and Mishlinskaya.
# depth_rank orders the scratches on each surface by their depth.
kind: anova
data: ceramic_scratches.csv
response: chipless_depth
factors: [surface, depth_rank]
