import numpy as np
import pytest

import risktheory as rt

LOSSES = rt.datasets.danish_fire().amounts


def test_hill_meets_its_definition():
    logs, k = np.log(np.sort(LOSSES)[::-1]), [1, 109, 2166]
    assert rt.hill(LOSSES, k) == pytest.approx([logs[:j].mean() - logs[j] for j in k], rel=1e-12)
    assert rt.hill(LOSSES, 109) == pytest.approx(0.6312180329309508)


@pytest.mark.parametrize("k", [0, 1.5, 3])
def test_k_must_leave_a_positive_claim(k):
    with pytest.raises(ValueError, match="from 1 to 2"):
        rt.hill([0, 1, 2, 3], k)
