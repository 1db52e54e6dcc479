"""Fuchsová's chapter 6, recomputed. Her file has more small losses, which no tail fit sees."""

import numpy as np
import pytest

import risktheory as rt

LOSSES = rt.datasets.danish_fire().amounts
TABLE_6_2 = [(18, 47, (0.7350, 7.3504)), (6, 186, (0.4699, 5.8457))]


def estimates(losses, threshold):
    law = rt.fit_gpd(losses, threshold=threshold).law
    return law.xi, law.beta


@pytest.mark.parametrize(("threshold", "count", "printed"), TABLE_6_2)
def test_her_estimates_come_from_one_loss_more_than_she_counts(threshold, count, printed):
    large = LOSSES[threshold < LOSSES]
    assert len(large) == count
    assert estimates(large, threshold) == pytest.approx(printed, abs=5e-5)
    for dropped in range(count):
        assert estimates(np.delete(large, dropped), threshold) != pytest.approx(printed, abs=5e-5)
