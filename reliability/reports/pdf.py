"""A report as a PDF. typst is given a fixed template, and the report as JSON, so users' text is never markup."""

import json
from dataclasses import replace
from functools import cache
from importlib.resources import files

import typst

from reliability.reports import tables
from reliability.reports.lettering import FONTS
from reliability.reports.paper import Paper, Section
from reliability.reports.printing import WIDTH, printed


@cache
def _fonts() -> typst.Fonts:
    """Only those that ship with typst and Matplotlib, so that every machine writes the same file."""
    return typst.Fonts(include_system_fonts=False, font_paths=[str(FONTS)])


def _section(section: Section) -> Section:
    blocks = [tables.fitted_to(own, WIDTH) if own["type"] == "table" else own for own in printed(section.blocks)]
    return replace(section, blocks=blocks)


def write(paper: Paper) -> bytes:
    content = json.dumps(vars(paper) | {"sections": [vars(_section(own)) for own in paper.sections]})
    template = files(__package__).joinpath("report.typ").read_bytes()
    written = typst.Compiler(template, font_paths=_fonts(), sys_inputs={"paper": content}).compile(format="pdf")
    assert isinstance(written, bytes)
    return written
