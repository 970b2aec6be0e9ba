"""Assessing a system: what is known of each element, carried through its logic."""
