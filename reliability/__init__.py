"""Bathtub: reliability assessment from test record to verdict."""

__version__ = "0.1.0"
