"""How good warnings were, sample by sample and episode by episode."""

from __future__ import annotations

import numpy as np

from ..stats import block_bootstrap_counts

_BLOCKS = 24
_RESAMPLES = 500


def warning_scores(warned: np.ndarray, event: np.ndarray) -> dict[str, float]:
    """Precision, recall, F1 and false-positive rate. A ratio with nothing to count is 0."""
    hits, warnings, events = (int(np.count_nonzero(x)) for x in (warned & event, warned, event))
    return {
        "precision": hits / max(warnings, 1),
        "recall": hits / max(events, 1),
        "f1": 2 * hits / max(warnings + events, 1),
        "false_positive_rate": (warnings - hits) / max(len(event) - events, 1),
    }


def f1_gain_range(
    warned: np.ndarray, baseline: np.ndarray, event: np.ndarray, seed: int
) -> tuple[float, float]:
    """The 90% range of F1 minus the baseline's, resampling 24 stretches of the period."""
    starts = np.unique(np.linspace(0, len(event), _BLOCKS, endpoint=False).astype(int))
    draws = block_bootstrap_counts(len(starts), 1, _RESAMPLES, np.random.default_rng(seed))

    def resampled(flags: np.ndarray) -> np.ndarray:
        return draws @ np.add.reduceat(flags, starts, dtype=float)

    ours, theirs = (
        2 * resampled(each & event) / np.maximum(resampled(each) + resampled(event), 1)
        for each in (warned, baseline)
    )
    low, high = np.quantile(ours - theirs, [0.05, 0.95])
    return float(low), float(high)


def find_onsets(event: np.ndarray, known: np.ndarray, lead: int) -> np.ndarray:
    """The rows where an event starts after a whole lead time without one, at least half known."""
    rows = np.flatnonzero(event[lead:]) + lead
    rows = rows[_count_between(event, rows - lead, rows) == 0]
    return rows[2 * _count_between(known, rows - lead, rows) >= lead]


def leads_achieved(warned: np.ndarray, onsets: np.ndarray, lead: int) -> np.ndarray:
    """Steps from the first warning in the lead time before each onset; 0 if there was none."""
    warnings = np.r_[np.flatnonzero(warned), len(warned)]
    return (onsets - warnings[np.searchsorted(warnings, onsets - lead)]).clip(min=0)


def onsets_by_chance(
    warned: np.ndarray, event: np.ndarray, known: np.ndarray, lead: int
) -> tuple[float, float]:
    """The share of onsets that as many warnings would precede by chance, and a one-sided p-value.

    The warnings are shifted round the moments at which a ramp could begin, by every amount.
    """
    rows = np.flatnonzero(known[lead:]) + lead
    rows = rows[_count_between(event, rows - lead, rows) == 0]
    rows = rows[2 * _count_between(known, rows - lead, rows) >= lead]
    if not (begins := event[rows]).any():
        return np.nan, np.nan
    covered = _count_between(warned, rows - lead, rows) > 0
    spectrum = np.fft.rfft(begins.astype(float)) * np.fft.rfft(covered.astype(float)).conj()
    hits = np.fft.irfft(spectrum, len(rows)).round()
    return float(covered.mean()), float(np.mean(hits >= hits[0]))


def memory(values: np.ndarray, lead: int) -> float:
    """The strongest correlation of values with those one to two lead times later."""
    strongest = 0.0
    for lag in {lead, 3 * lead // 2, 2 * lead}:
        both = np.array([values[:-lag], values[lag:]])
        both = both[:, ~np.isnan(both).any(axis=0)]
        if both.size and np.ptp(both, axis=1).all():
            strongest = max(strongest, abs(float(np.corrcoef(both)[0, 1])))
    return strongest


def count_false_alarms(warned: np.ndarray, event: np.ndarray, lead: int) -> int:
    """Alarms that no event followed within a lead time of their last warning.

    Warnings up to a lead time apart are one episode, which counts as a new alarm after each
    lead time. Otherwise warning all day would be a single alarm, and never a false one.
    """
    rows = np.flatnonzero(warned)
    if not len(rows):
        return 0
    opens = np.diff(rows, prepend=-lead - 1) > lead
    round_in_episode = (rows - rows[opens][opens.cumsum() - 1]) // lead
    first = opens | (np.diff(round_in_episode, prepend=0) > 0)
    last = np.r_[first[1:], True]
    return int((_count_between(event, rows[first] + 1, rows[last] + lead + 1) == 0).sum())


def _count_between(flags: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    before = np.r_[0, flags.cumsum()]
    return before[stops.clip(max=len(flags))] - before[starts]
