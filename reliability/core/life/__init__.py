"""Life models, and their estimation from censored data."""
