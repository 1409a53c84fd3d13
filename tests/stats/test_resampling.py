import numpy as np
import pytest

from core.stats import block_bootstrap_counts


def test_every_resample_is_full_and_every_item_equally_likely():
    counts = block_bootstrap_counts(23, 5, 4000, np.random.default_rng(0))
    assert (counts.sum(axis=1) == 23).all()
    assert counts.mean(axis=0) == pytest.approx(1, abs=0.06)


def test_neighbours_are_drawn_together():
    counts = block_bootstrap_counts(200, 10, 4000, np.random.default_rng(0))
    # Of the 10 blocks that hold an item, 9 hold the next.
    assert np.corrcoef(counts[:, 50], counts[:, 51])[0, 1] == pytest.approx(0.9, abs=0.03)


def test_a_block_longer_than_the_series_draws_it_once():
    assert (block_bootstrap_counts(4, 9, 3, np.random.default_rng(0)) == 1).all()
