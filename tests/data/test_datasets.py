import pytest

import risktheory as rt


def test_the_danish_losses():
    claims = rt.datasets.danish_fire()
    assert claims.amounts.shape == claims.dates.shape == (2167,)
    assert claims.amounts.mean() == pytest.approx(3.3850883036455928)
    with pytest.raises(ValueError, match="read-only"):
        claims.amounts[0] = 0


@pytest.mark.parametrize(
    ("dates", "message"),
    [(["2024-01-01"], "1 dates for 2"), (["soon", "later"], "days"), ([1, 2], "not numbers")],
)
def test_claims_check_their_dates(dates, message):
    with pytest.raises(ValueError, match=message):
        rt.Claims([1, 2], dates)


def test_the_household_and_liability_claims():
    assert rt.datasets.household_claims().amounts.sum() == 733_703
    claims = rt.datasets.liability_claims()
    assert claims.amounts.sum() == 61_812_637
    assert (claims.amounts == claims.limits).sum() == (claims.limits < float("inf")).sum() == 34
