"""The day-to-day transitions that Kang (2014) found at three stations, Tables 3.5 to 3.7."""

from __future__ import annotations

import pandas as pd

# In thousandths. A row is today's class, 1 to 10, and a column tomorrow's.
_TRANSITIONS = {
    "Golden, Colorado": (
        (286, 10, 14, 335, 188, 15, 82, 68, 0, 3),
        (167, 28, 28, 306, 389, 0, 28, 56, 0, 0),
        (106, 12, 141, 235, 176, 129, 71, 106, 24, 0),
        (177, 9, 13, 316, 221, 44, 98, 114, 0, 8),
        (143, 10, 18, 258, 276, 74, 72, 148, 0, 1),
        (164, 4, 22, 213, 191, 151, 116, 138, 0, 0),
        (188, 14, 26, 305, 177, 43, 88, 157, 3, 0),
        (135, 2, 34, 285, 200, 73, 87, 180, 2, 2),
        (250, 0, 0, 0, 0, 0, 250, 250, 0, 250),
        (143, 0, 0, 357, 143, 0, 214, 143, 0, 0),
    ),
    "Las Vegas, Nevada": (
        (634, 0, 2, 245, 45, 1, 47, 24, 0, 1),
        (0, 0, 0, 250, 250, 0, 250, 250, 0, 0),
        (0, 0, 91, 273, 364, 0, 0, 273, 0, 0),
        (362, 4, 6, 356, 102, 17, 85, 65, 2, 2),
        (243, 6, 18, 325, 178, 36, 89, 107, 0, 0),
        (200, 0, 67, 300, 133, 133, 0, 133, 33, 0),
        (195, 0, 0, 376, 128, 23, 188, 90, 0, 0),
        (303, 9, 0, 239, 193, 55, 64, 138, 0, 0),
        (0, 0, 0, 0, 0, 500, 500, 0, 0, 0),
        (0, 0, 0, 500, 0, 0, 0, 500, 0, 0),
    ),
    "Oak Ridge, Tennessee": (
        (314, 0, 5, 324, 128, 59, 48, 106, 16, 0),
        (0, 0, 0, 0, 1000, 0, 0, 0, 0, 0),
        (82, 0, 176, 35, 188, 282, 47, 153, 24, 12),
        (142, 3, 26, 274, 215, 102, 83, 139, 10, 7),
        (86, 0, 78, 210, 187, 163, 23, 237, 12, 4),
        (72, 0, 109, 95, 145, 267, 54, 217, 23, 18),
        (118, 0, 24, 271, 176, 165, 82, 165, 0, 0),
        (103, 0, 38, 179, 176, 124, 62, 300, 14, 3),
        (0, 0, 200, 250, 150, 150, 150, 100, 0, 0),
        (222, 0, 0, 111, 222, 111, 111, 222, 0, 0),
    ),
}


def reference_transitions() -> pd.DataFrame:
    """The chance of tomorrow's class given today's, at the dissertation's three stations."""
    rows = [
        (station, today, tomorrow, thousandths / 1000)
        for station, matrix in _TRANSITIONS.items()
        for today, row in enumerate(matrix, start=1)
        for tomorrow, thousandths in enumerate(row, start=1)
    ]
    return pd.DataFrame(rows, columns=["station", "from_class", "to_class", "probability"])
