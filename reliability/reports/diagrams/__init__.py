"""Diagram blocks as vector pictures, folded to fit a page. They use the symbols of the pages."""
