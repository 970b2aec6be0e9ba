"""Logic models, evaluated exactly on binary decision diagrams."""
