"""From bytes to text."""

import codecs

from reliability.errors import InputError

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(content: bytes) -> str:
    """UTF-8, UTF-16, or one of the two Windows code pages. Given more candidates, detection misreads short files."""
    encoding = next((name for mark, name in MARKS.items() if content.startswith(mark)), None)
    if encoding is None and b"\0" in content[:1000]:
        encoding = "utf-16-le" if content[1:1000:2].count(0) >= content[0:1000:2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding else _from_code_page(content)
    if "\0" in text:
        raise InputError("The file is not text in UTF-8, UTF-16, Windows-1251 or Windows-1252.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _from_code_page(content: bytes) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(content, cp_isolation=["cp1251", "cp1252"], threshold=1.0).best()
    return str(best) if best else "\0"
