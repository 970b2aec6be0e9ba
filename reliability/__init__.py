"""Bathtub: reliability assessment from test record to verdict."""

__version__ = "0.2.0"
