"""Text in any encoding, as UTF-8."""

from __future__ import annotations

import codecs
import re

from ....errors import InputError
from ...names.columns import meaning_in_name
from ...options import ReadQuestion, control
from ..table import Notes
from ..vocabulary import is_time_name

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE = 200_000
_WESTERN = "°²³µ·±€–—‘’“”©®\xa0äöüÄÖÜßéèêëàâçîïôûùÉáíóúñãõåøæÅØÆºªÇÃÕÁÍÓÚÂÊÔÀÈÑìò"
_GARBLED = re.compile(r"[^\0-~]{4}|ø[CF]\b")
_OTHER_PAGES = [
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
]


def to_utf8(content: bytes, encoding: str | None, notes: Notes) -> bytes:
    """The text with plain line ends, and without a byte-order mark or padding."""
    encoding = encoding or _wide_encoding(content)
    if encoding is None and not _is_utf8(content):
        _refuse_binary(content)
        encoding = _code_page(content)
        notes.log.append(
            f"The text is not valid UTF-8 and was read as {encoding}. If names look garbled, "
            f"set {control('encoding')}."
        )
        content = content.decode(encoding, "replace").encode()
    elif encoding:
        try:
            content = content.decode(encoding).encode()
        except UnicodeError:
            raise ReadQuestion(
                f"The file is not valid {encoding} text. Set {control('encoding')}, "
                "or save it as UTF-8.",
                "encoding",
            ) from None
    _refuse_binary(content)
    # Files joined end to end carry a mark each; loggers pad with NUL after a power cut.
    for stray in (codecs.BOM_UTF8, b"\0", b"\x1a"):
        if stray[:1] in content:
            content = content.replace(stray, b"")
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 3 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_utf8(content: bytes) -> bool:
    if content.isascii():
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(content), _SAMPLE):
            decoder.decode(content[start : start + _SAMPLE], start + _SAMPLE >= len(content))
    except UnicodeDecodeError:
        return False
    return True


def _refuse_binary(content: bytes) -> None:
    head = content[:4000]
    if head.startswith(b"%PDF") or len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 50:
        raise InputError(
            "This is not a table in a known format. Give CSV or other text, Excel, JSON, "
            "Parquet or NetCDF, plain or packed as gzip or zip."
        )


def _code_page(content: bytes) -> str:
    """Western European if that reads well: a detector has too little to go on in one header."""
    lines = [line for line in content[:_SAMPLE].splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:200])
    as_utf8 = sample.decode("utf-8", "replace")
    if len(re.findall(r"[^\0-~\ufffd]", as_utf8)) > 3 * as_utf8.count("\ufffd"):
        return "utf-8"
    for page in ("cp1252", "cp850", "mac_roman"):
        text = sample.decode(page, "replace")
        if all(c.isascii() or c in _WESTERN for c in text) and not _GARBLED.search(text):
            return page
    pages = _pages_with_known_words(sample)
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=pages).best()
    # Korean headers are in Hangul alone; Chinese read as Korean turns partly into Hanja.
    if best and best.encoding == "cp949" and re.search("[\u4e00-\u9fff\uf900-\ufaff]", str(best)):
        return "gb18030" if _decoded(sample, "gb2312") else "cp949"
    return best.encoding if best else pages[0]


def _pages_with_known_words(sample: bytes) -> list[str]:
    """The code pages under which the names mean most. Short texts defeat a detector."""
    counts = {}
    for page in ("cp1252", *_OTHER_PAGES):
        cells = [
            c
            for c in re.split(
                r"[,;\t\n]", _decoded(sample[:20_000].rpartition(b"\n")[0] or sample[:20_000], page)
            )
            if not c.isascii()
        ][:200]
        meanings = map(meaning_in_name, cells)
        counts[page] = sum(map(is_time_name, cells)) + sum(
            m.is_named + bool(m.unit) for m in meanings
        )
    return [page for page, count in counts.items() if count == max(counts.values())]


def _decoded(sample: bytes, page: str) -> str:
    try:
        return sample.decode(page)
    except UnicodeDecodeError:
        return ""
