"""Which quality rules remove samples, and how patient they are."""

from __future__ import annotations

from dataclasses import dataclass

from ...settings import BaseSettings, option

RULES = {
    "limits": "Outside physical limits",
    "stuck": "Stuck sensor",
    "dead": "Dead sensor",
    "clipping": "Clipping",
}


@dataclass(frozen=True)
class QualitySettings(BaseSettings):
    """Every rule is always checked, but removes samples only when named in `clean`."""

    clean: tuple[str, ...] = option(
        (),
        "Leave out",
        "The quality rules whose flagged samples become missing values. Without this, nothing is "
        "removed and results carry a warning instead.",
        choices=RULES,
        advanced=False,
    )
