"""From bytes to text."""

import codecs
import re
import unicodedata

from reliability.errors import InputError

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
NOT_TEXT = "The file is not text in UTF-8, UTF-16, Windows-1251 or Windows-1252."
FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)
# Terminal colours, and characters that take no room: they come along with copied text.
UNSEEN = re.compile("\x1b\\[[0-9;]*m|[\0\x1a\u200b\u200e\u200f\u2060\ufeff\u00ad]")
SAMPLE = 100_000


def decode(content: bytes) -> str:
    return decode_as(content, encoding_of(content))


def encoding_of(content: bytes) -> str:
    """UTF-8, UTF-16, or one of the two Windows code pages. Given more candidates, detection misreads short files."""
    if marked := next((name for mark, name in MARKS.items() if content.startswith(mark)), None):
        return marked
    even, odd = content[0:1000:2].count(0), content[1:1000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) and 16 * max(even, odd) > len(content[:1000]):
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.isascii() or content.decode()
    except UnicodeDecodeError as error:
        start = max(0, error.start - SAMPLE // 2)
        return _legacy_encoding(content[start : start + SAMPLE])
    return "utf-8"


def _legacy_encoding(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    as_utf8 = sample.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    if sum(not letter.isascii() for letter in as_utf8) > 3 * broken:
        return "utf-8"
    best = from_bytes(sample, cp_isolation=["cp1251", "cp1252"], threshold=1.0).best()
    return best.encoding if best else "cp1252"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """A stray byte was most likely pasted in from a Western code page."""
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error("western", _as_western)


def decode_as(content: bytes, encoding: str) -> str:
    """With plain line ends. Every line keeps its number."""
    wide = encoding.startswith(("utf-16", "utf-32"))
    try:
        _refuse_binary(content[:SAMPLE].decode(encoding, "ignore"))
        text = content.decode(encoding, "strict" if wide else "western")
    except UnicodeError:
        raise InputError(NOT_TEXT) from None
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return cleaned(FENCE.sub("", text) if "```" in text else text)


def _refuse_binary(sample: str) -> None:
    if 50 * len(re.findall("[\x01-\x08\x0e-\x19]", sample)) > len(sample):
        raise InputError(NOT_TEXT)


def cleaned(text: str) -> str:
    """So that text which looks the same is the same."""
    if text.isascii() and not any(unseen in text for unseen in "\0\x1a\x1b"):
        return text
    return unicodedata.normalize("NFC", UNSEEN.sub("", text))


def looks_garbled(text: str) -> bool:
    """Whether some word mixes letters and signs as no language does: the mark of a wrong code page."""
    for word in re.findall(r"[^\x00-\x7f\xa0]{3,}", text[:SAMPLE]):
        letters = word.strip("«»“”„‘’…–—№°")
        cased = letters.islower() or letters.isupper() or letters.istitle()
        western = len(letters) > 3 and all(letter < "\u0250" for letter in letters)
        if western or (len(letters) > 3 and not (letters.isalpha() and cased)):
            return True
    return False
