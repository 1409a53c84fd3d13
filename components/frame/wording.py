"""Sentences from `core`, made fit for a page."""

from __future__ import annotations

import re

from core.output import escape_markdown

_FLAG_IN_BRACKETS = re.compile(r" \(--[a-z][^()]*\)|,? or --[a-z][^()]*(?=\))")


def for_page(sentence: object) -> str:
    """Literal Markdown, without the bracketed flags that only the command line has."""
    return escape_markdown(_FLAG_IN_BRACKETS.sub("", str(sentence)))
