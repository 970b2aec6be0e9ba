"""A whole project as one zip file. docs/archive.md describes the format."""

from reliability.projects.archive.reading import import_project
from reliability.projects.archive.writing import export_project

__all__ = ["export_project", "import_project"]
