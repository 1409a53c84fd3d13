"""Keep users' text as text where it is shown or used as a name."""

from __future__ import annotations

import re

_MARKUP = re.compile(r"[\\`*\[\]<>#$~|&]|(?<![^\W_])_|_(?![^\W_])|^[-+=]")
_LIST_NUMBER = re.compile(r"^\d+(?=[.)]( |$))")
# Links, e-mail addresses and :emoji: are recognised after unescaping, so they are split by an
# invisible word joiner instead.
_SELF_LINKING = re.compile(r":(?=[A-Za-z/+]|[\w-]+:(?!\d))|@|www(?=\.)", re.IGNORECASE)


def escape_markdown(text: object) -> str:
    """One line of Markdown that renders as exactly this text."""
    line = " ".join(str(text).split())
    line = _LIST_NUMBER.sub(r"\g<0>\\", _MARKUP.sub(r"\\\g<0>", line))
    return _SELF_LINKING.sub("\\g<0>\u2060", line)


def safe_file_name(text: str) -> str:
    """Letters, digits and hyphens from `text`, fit to be part of a file name anywhere."""
    return re.sub(r"[\W]+", "-", text).strip("-")[:60] or "data"
