"""One variant of each family, by a route that its solution does not take."""

import numpy as np
from pytest import approx
from scipy import optimize, stats

import risktheory as rt
from tests.exercises.all_families import check_statements


def test_one_year_four_treaties(variant):
    claims, retention, limit = variant.drawn
    claims = np.array(claims)
    third = np.partition(claims, -3)[-3]
    layer, stop_loss, largest, ecomor = variant.answers
    assert layer == (np.minimum(claims, retention + limit) - np.minimum(claims, retention)).sum()
    assert f"retention {claims.sum() - stop_loss:g}." in variant.problem.parts[1].prompt
    assert largest == claims[claims >= third].sum()
    assert ecomor == claims.sum() - np.minimum(claims, third).sum()


def test_affordable_quota_share(variant):
    mean, sd, own, theirs, margin = variant.drawn
    share, variance = variant.answers
    split = rt.QuotaShare(share=share).split(stats.gamma((mean / sd) ** 2, scale=sd**2 / mean))
    profit = (1 + own) * mean - (1 + theirs) * split.ceded.mean() - split.retained.mean()
    assert [profit, split.retained.var()] == approx([margin * mean, variance])


def test_false_claim_about_treaties(variant):
    year = rt.Compound(rt.Poisson(lam=3), rt.Exponential(theta=1))
    wild = rt.Compound(rt.Poisson(lam=3), rt.Lomax(alpha=1.5, theta=1))
    treaty, ecomor = rt.ExcessOfLoss(retention=1), rt.Ecomor(k=2, years=100)
    split, inflated = treaty.split(year), treaty.split(year.scaled(2))
    check_statements(
        variant,
        {
            "skewness": year.scaled(0.3).skewness() == approx(year.skewness()),
            "means add": split.retained.mean() + split.ceded.mean() == approx(year.mean()),
            "ECOMOR": ecomor.split(year.scaled(2)).ceded.mean()
            == approx(2 * ecomor.split(year).ceded.mean()),
            "can exceed": split.retained.sf(1) > 0,
            "all its moments": rt.StopLoss(retention=5).split(wild).retained.support()[1] == 5,
            "variances": split.retained.var() + split.ceded.var() == approx(year.var()),
            "limited layer": rt.ExcessOfLoss(retention=1, limit=9).split(wild).retained.var()
            < 1e99,
            "inflation": inflated.ceded.mean() == approx(2 * split.ceded.mean()),
        },
    )


def test_deductible_per_loss_and_payment(variant):
    theta, d, r, beta = variant.drawn
    count, loss, n = stats.nbinom(r, 1 / (1 + beta)), stats.expon(scale=theta), np.arange(200)
    costs = [count.mean() * loss.expect(paid, lb=d) for paid in (lambda x: x - d, lambda x: x)]
    assert variant.answers == approx([loss.sf(d), count.pmf(n) @ loss.cdf(d) ** n, *costs])


def test_variance_under_excess_of_loss(variant):
    lam, top, sixths = variant.drawn
    year = rt.Compound(rt.Poisson(lam=lam), rt.Uniform(low=0, high=top))
    split = rt.ExcessOfLoss(retention=top * sixths / 6).split(year)
    assert variant.answers == approx([split.ceded.mean(), split.ceded.var(), split.retained.var()])


def test_inflation_in_a_layer(variant):
    theta, d, inflation = variant.drawn

    def cost(factor, retention):
        return stats.lomax(2, scale=theta).expect(
            lambda x: factor * x - retention, lb=retention / factor
        )

    before, after, indexed = variant.answers
    assert [before, after] == approx([cost(1, d), cost(1 + inflation, d)])
    assert cost(1 + inflation, indexed) == approx((1 + inflation) * before)


def test_retention_for_a_deviation(variant):
    lam, alpha, multiple = variant.drawn
    target = multiple * round(lam**0.5)
    year = rt.Compound(rt.Poisson(lam=lam), stats.lomax(alpha, scale=10 * (alpha - 1)))
    retentions = variant.problem.parts[0].slider.positions
    kept = {d: rt.ExcessOfLoss(retention=d).split(year).retained for d in retentions}
    safe = [d for d in retentions if round(kept[d].std(), 6) <= target]  # Exact ties occur.
    best, ceded = variant.answers
    assert best == max(safe)
    assert rt.QuotaShare(share=ceded / year.mean()).split(year).retained.std() == approx(target)


def test_censored_exponential_estimate(variant):
    below, capped, d, average = variant.drawn

    def deviance(theta):
        law = stats.expon(scale=theta)
        return -below * law.logpdf(average) - capped * law.logsf(d)

    theta = optimize.minimize_scalar(deviance, bracket=(10, 40)).x
    ceded = stats.expon(scale=theta).expect(lambda x: x - d, lb=d)
    assert variant.answers == approx([theta, ceded], rel=1e-5)
