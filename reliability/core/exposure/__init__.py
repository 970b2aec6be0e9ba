"""Which assets to protect, with which measures, and where redundancy is weak."""
