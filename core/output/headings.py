"""A table's column names in words. A name ends with its unit."""

from __future__ import annotations

import re

_UNITS = {
    "ms_per_year": "m/s a year",
    "kwh_m2": "kWh/m²",
    "wh_m2": "Wh/m²",
    "w_m2": "W/m²",
    "kg_m3": "kg/m³",
    "mwh": "MWh",
    "kwh": "kWh",
    "mw": "MW",
    "kw": "kW",
    "hpa": "hPa",
    "pct": "%",
    "deg": "°",
    "ms": "m/s",
    "m": "m",
    "h": "h",
    "s": "s",
}
_WORDS = {
    "node_id": "site",
    "k_d": "daily clearness",
    "pop_k_d": "persistence of clearness",
    "std": "standard deviation",
    "nrmse": "relative RMSE",
    "rpd": "extra error",
    "wsi": "instability index",
}
_CAPITALS = re.compile(r"\b(ghi|dni|dhi|poa|rmse|mae|mbe|mape|crps|aic|utc|pop|f1|p\d\d)\b")
_SHARE = re.compile(
    r"(^|_)(share|coverage|capacity_factor|compliance|reliability|precision|recall)(_lower|_upper)?$"
)


def heading(name: object) -> str:
    """Such as "Mean speed (m/s)". A name that is not in code, such as a user's own, is kept."""
    code, _, remark = str(name).partition(" ")
    if not re.fullmatch(r"[a-z][a-z0-9_]*", code):
        return str(name)
    if suffix := next((each for each in _UNITS if code.endswith(f"_{each}")), None):
        code, remark = code.removesuffix(f"_{suffix}"), f"({_UNITS[suffix]}) {remark}"
    words = _WORDS.get(code) or " ".join(_WORDS.get(word, word) for word in code.split("_"))
    words = _CAPITALS.sub(lambda found: found[0].upper(), words)
    return f"{words[0].upper()}{words[1:]} {remark}".strip()


def is_share(name: object) -> bool:
    return bool(_SHARE.search(str(name)))
