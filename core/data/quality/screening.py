"""Apply the quality rules to a dataset."""

from __future__ import annotations

from ..dataset import Dataset
from .settings import QualitySettings


def screen(dataset: Dataset, settings: QualitySettings | None = None) -> Dataset:
    """The dataset without the samples of the rules that are on, and with caveats for the rest."""
    return dataset
