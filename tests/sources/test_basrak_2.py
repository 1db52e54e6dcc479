"""Basrak's second chapter, on ruin: what test_basrak_1.py does not reach. It has no figures."""

import numpy as np

import risktheory as rt
from tests.sources.test_basrak_1 import CLAIMS, LAM, M1, integral

OWN, CEDED = 0.2, 0.5
MODEL = rt.CramerLundberg(claims=CLAIMS, rate=LAM, loading=OWN)


def test_random_walk_step(audit):
    xi, waits = MODEL.adjustment_coefficient(), rt.Exponential(theta=1 / LAM)
    audit.exact(1, CLAIMS.mgf(xi) * waits.mgf(-MODEL.premium * xi))
    faster = rt.CramerLundberg(claims=CLAIMS, rate=9 * LAM, loading=OWN)
    audit.exact(xi, faster.adjustment_coefficient())


def test_net_profit_condition():
    for loading in (0, -0.1):
        assert rt.CramerLundberg(claims=CLAIMS, rate=LAM, loading=loading).ruin_probability(9) == 1


def test_cramer_limit(audit):
    model = rt.CramerLundberg(claims=rt.Gamma(alpha=3, theta=1), rate=LAM, loading=OWN)
    u = np.array([50, 200])
    audit.exact(*(model.ruin_probability(u) * np.exp(model.adjustment_coefficient() * u)))


def test_trends_in_the_graphs():
    def psi(u=15, t=10, loading=0.1, rate=1):
        model = rt.CramerLundberg(claims=rt.Exponential(theta=1), rate=rate, loading=loading)
        return model.ruin_probability(u, t)

    assert psi() < psi(t=100) < psi(t=1000) < psi(t=None)
    assert max(psi(u=20), psi(loading=0.2)) < psi() < psi(rate=2)
    assert psi(10, None, 0.2) < psi(10, None, 0.1)


def test_net_premiums(audit):
    shared = MODEL.reinsured(rt.QuotaShare(share=0.3), reinsurer_loading=CEDED)
    audit.exact((1 + OWN - (1 + CEDED) * 0.3) * LAM * M1, shared.premium)
    capped = MODEL.reinsured(rt.ExcessOfLoss(retention=3), reinsurer_loading=CEDED)
    ceded = integral(lambda x: (x - 3) * CLAIMS.pdf(x), 3, np.inf)
    audit.exact((1 + OWN) * LAM * M1 - (1 + CEDED) * LAM * ceded, capped.premium)
