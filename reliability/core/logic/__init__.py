"""Logic models, evaluated exactly on binary decision diagrams."""

from reliability.core import compilation

compilation.watch()
