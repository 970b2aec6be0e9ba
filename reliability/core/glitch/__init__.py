"""Transient faults in a cyclic safety computer: the formulas, and fault injection to hold them against."""
