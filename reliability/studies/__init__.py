"""The kinds of study. Each has its input model, its result model, run() and present()."""
