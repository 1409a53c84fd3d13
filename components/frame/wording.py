"""Sentences from `core`, made fit for a page."""

from __future__ import annotations

import re

from core.output import escape_markdown

_FLAG_IN_BRACKETS = re.compile(r" \(--[a-z][^()]*\)|,? or --[a-z][^()]*(?=\))")


def for_page(sentence: object) -> str:
    """Literal Markdown, without the bracketed flags that only the command line has."""
    return escape_markdown(without_flags(str(sentence)))


def without_flags(sentence: str) -> str:
    return _FLAG_IN_BRACKETS.sub("", sentence)
