"""Writing reports, and reading them back."""

import io
import re
from base64 import b64decode
from html.parser import HTMLParser
from xml.etree import ElementTree

import openpyxl
import pypdf

from reliability.reports.paper import Paper, Section
from reliability.reports.writing import write
from reliability.studies.base.blocks import as_json


def paper(*blocks, **more):
    stored = [block if isinstance(block, dict) else as_json([block])[0] for block in blocks]
    return Paper(**{"title": "Report", "sections": [Section("Results", stored)], **more})


def pages(report):
    return pypdf.PdfReader(io.BytesIO(write(report, "pdf"))).pages


def squeezed(text):
    """A PDF keeps the places of words, not the spaces between them."""
    return re.sub(r"\s", "", text)


def pdf_text(report):
    return squeezed("".join(page.extract_text() for page in pages(report)))


def workbook(report):
    return openpyxl.load_workbook(io.BytesIO(write(report, "xlsx")))


def rows(sheet, first=3):
    return [list(row) for row in sheet.iter_rows(min_row=first, values_only=True)]


def words_in(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


class Html(HTMLParser):
    def __init__(self, report):
        super().__init__()
        self.tags, self.text, self.addresses = set(), "", []
        self.feed(write(report, "html").decode())
        self.pictures = [b64decode(address.partition(",")[2]).decode() for address in self.addresses]

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data
