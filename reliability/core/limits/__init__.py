"""When an ageing object must stop: its risk, its limits, and the choice among remedies."""
