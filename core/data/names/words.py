"""Names as plain words, and patterns that find words in them."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_SPELT = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "ł": "l", "ø": "o", "ı": "i", "đ": "d", "æ": "ae"}
)


@lru_cache(maxsize=4096)
def words(name: str) -> str:
    """A name as lower-case words without accents: "Spd80mN_Avg" gives "spd 80 m n avg"."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", name[:200])
    letters = unicodedata.normalize(
        "NFKD", unicodedata.normalize("NFC", name).lower().translate(_SPELT)
    )
    name = unicodedata.normalize("NFC", "".join(c for c in letters if not unicodedata.combining(c)))
    return " ".join(re.findall(r"[a-z]+|\d+|[^\W\d_a-z]+", name.lower()))


def any_of(whole: str, stems: str = "") -> re.Pattern[str]:
    """Matches in what `words` returns: a pattern of whole words, or one of `stems` anywhere.

    Stems suit languages that join or inflect their words. They are separated by spaces.
    """
    anywhere = [re.escape(words(stem)) for stem in stems.split()]
    return re.compile("|".join([rf"\b(?:{whole})\b", *anywhere]))
