"""Who does which run, where, and within what limits."""
