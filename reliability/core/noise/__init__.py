"""Low-frequency noise: from a record to its spectrum, its fitted terms, and the screening of a batch."""
