"""Exercises of the case study Household claims."""

import math

import numpy as np
from scipy import special

from risktheory.course import Choice, Draw, Number, Problem, Table, exercise, tex
from risktheory.plots import Axis, Chart, Line


@exercise("From crowns to euros", difficulty=1)
def lognormal_in_another_currency(draw: Draw) -> Problem:
    n, rate = draw.integer(40, 80, step=10), draw.choice([25, 30])
    mu, sigma = draw.number(8, 9, step=0.2), draw.choice([0.8, 1.2, 1.4])
    shifted = mu - math.log(rate)
    return Problem(
        rf"""For {n} claims in crowns, $\sum \log x_i = {n * mu:g}$ and
        $\sum (\log x_i)^2 = {n * (mu**2 + sigma**2):g}$. A euro is worth {rate} crowns.""",
        Table(
            "Find the maximum likelihood lognormal law of the claims in euros.",
            [
                Number(
                    r"$\mu$",
                    shifted,
                    name="mu",
                    mistakes=[(mu / rate, "Dividing the claims *shifts* their logarithms.")],
                ),
                Number(
                    r"$\sigma$",
                    sigma,
                    name="sigma",
                    mistakes=[(sigma**2, "That is the variance of the logarithms.")],
                ),
            ],
            hints=["Fit in crowns first. What does a change of unit do to a logarithm?"],
        ),
        Number(
            "Find the fitted mean claim, in euros.",
            "exp(mu + sigma^2 / 2)",
            mistakes=[("exp(mu)", "That is the median.")],
        ),
        solution=rf"""
        In crowns the logarithms have mean {mu} and variance ${mu**2 + sigma**2:g} - {mu}^2 =
        {sigma**2:g}$. In euros each is smaller by $\log {rate}$, so $\hat\mu = {tex(shifted)}$ and
        $\hat\sigma = {sigma}$ as before. The mean is
        $e^{{\hat\mu + \hat\sigma^2/2}} = {tex(math.exp(shifted + sigma**2 / 2))}$.""",
    )


@exercise("Two verdicts", difficulty=1)
def table_against_bootstrap(draw: Draw) -> Problem:
    n, scaled = draw.choice([100, 144, 225, 400]), draw.choice([0.96, 1.02, 1.08])
    resamples, reached = draw.choice([199, 299, 499]), draw.integer(2, 6)
    distance, p_value = scaled / math.sqrt(n), (reached + 1) / (resamples + 1)
    return Problem(
        f"""A law fitted to {n} claims has a Kolmogorov–Smirnov distance of {distance:.3f}. You draw
        {resamples} samples from it and fit each again. In {reached} of them the distance is at
        least as large.""",
        Number(
            "Find the large-sample 5% critical value for a law given in advance.",
            1.358 / math.sqrt(n),
            mistakes=[(1.358 / n, "The distance shrinks like the square root of the sample size.")],
            hints=[r"The 5% point of $\sqrt n D_n$ is 1.358."],
        ),
        Number(
            "Find the bootstrap p-value.",
            p_value,
            mistakes=[(reached / resamples, "Count the real sample as one more.")],
        ),
        Choice(
            "What do you conclude at the 5% level?",
            "Reject the family.",
            mistakes=[
                ("Keep the family.", "The critical value is too high for a fitted law."),
                ("Nothing, as the tests disagree.", "Only one of them allows for the fitting."),
            ],
        ),
        solution=rf"""
        The distance is below the table's ${tex(1.358 / math.sqrt(n))}$, but the table is for a law
        given in advance. The p-value that allows for the fitting is
        ${reached + 1}/{resamples + 1} = {tex(p_value)}$, so we reject.""",
    )


@exercise("Weibull paper", difficulty=2)
def read_weibull_paper(draw: Draw) -> Problem:
    tau, centre = draw.choice([0.5, 0.6, 0.75, 0.8, 1.25]), draw.number(7.5, 9.5, step=0.5)
    logs = np.arange(6, 11.1, 0.25)
    return Problem(
        r"""A program plots $\log(-\log \bar F_n(x))$ against $\log x$ for some claims, and draws
        this line through the points. Point at it to read values.""",
        Number(
            r"Which Weibull shape $\tau$ does the line stand for?",
            tau,
            rtol=0.02,
            mistakes=[(1 / tau, "That is the slope with the axes exchanged.")],
            hints=[r"Take logarithms twice in $\bar F(x) = \exp(-(x/\theta)^\tau)$."],
        ),
        Number(
            r"And which scale $\theta$?",
            math.exp(centre),
            rtol=0.03,
            mistakes=[(centre, r"That is $\log\theta$.")],
            hints=["Where does the line cross zero?"],
        ),
        chart=Chart(
            Line(logs, tau * (logs - centre), "fitted line"),
            x=Axis("log x", 6, 11),
            y=Axis("log(−log of the share above x)"),
        ),
        solution=rf"""
        A Weibull law has $\log(-\log \bar F(x)) = \tau (\log x - \log\theta)$. The slope is
        $\tau = {tau}$. The line crosses zero at {centre:g}, so $\theta = {math.exp(centre):.0f}$.
        The line is a quick estimate, but it is not the maximum of the likelihood.""",
    )


@exercise("A fit with no mean", difficulty=2)
def pareto_fit_without_a_mean(draw: Draw) -> Problem:
    least, times = draw.integer(600, 1000, step=100), draw.integer(4, 7)
    cap = draw.choice([100_000, 200_000, 500_000])
    alpha = 1 / math.log(times)
    cost = least + least * ((cap / least) ** (1 - alpha) - 1) / (1 - alpha)
    integral = f"{least} * (({cap} / {least})^(1 - alpha) - 1) / (1 - alpha)"
    return Problem(
        f"""The smallest claim in a file is {least} crowns, and the geometric mean of the claims is
        {least * times}. You fit a Pareto law by maximum likelihood.""",
        Number(
            "Find its tail index.",
            alpha,
            name="alpha",
            mistakes=[(math.log(times), "The index is the reciprocal of that.")],
            hints=["The logarithm of the geometric mean is the mean of the logarithms."],
        ),
        Number(
            f"The fitted mean is infinite. Find the mean payment under a limit of {cap}.",
            f"{least} + {integral}",
            mistakes=[(integral, "Below the minimum the survival function is 1: add that area.")],
            hints=["Integrate the survival function from 0 to the limit."],
        ),
        solution=rf"""
        The minimum is {least}, and $\hat\alpha = 1 / \log {times} = {tex(alpha)}$. The mean payment
        is ${least} + \int_{{{least}}}^{{{cap}}} ({least}/x)^{{\hat\alpha}} \, dx = {cost:.0f}$
        crowns. The many small claims have set the index, and the limit now sets the price.""",
    )


@exercise("Abolish the franchise", difficulty=3)
def claims_without_the_franchise(draw: Draw) -> Problem:
    mu, sigma = draw.number(7.4, 8, step=0.2), draw.choice([1.3, 1.5, 1.7])
    threshold, n = draw.integer(800, 1400, step=200), draw.integer(60, 120, step=20)
    z = (math.log(threshold) - mu) / sigma
    hidden, money = float(special.ndtr(z)), float(special.ndtr(z - sigma))
    return Problem(
        rf"""A policy pays losses above {threshold} crowns in full, and smaller ones not at all. It
        has {n} claims a year. A fit that respects the truncation gives a lognormal law with
        $\mu = {mu:g}$ and $\sigma = {sigma}$. The insurer thinks of paying every loss.""",
        Number(
            "How many more claims a year should it expect?",
            n * hidden / (1 - hidden),
            mistakes=[(n * hidden, "The claims on file are only the losses above the threshold.")],
            hints=[r"The claims on file are a share $\bar F(d)$ of the losses."],
        ),
        Number(
            "By what percentage will its payments grow?",
            100 * money / (1 - money),
            mistakes=[(100 * hidden / (1 - hidden), "That counts claims, and these are small.")],
            hints=[
                r"Complete the square in $\int_0^d x f(x) \, dx$. It is the mean times "
                r"$\Phi((\log d - \mu)/\sigma - \sigma)$."
            ],
        ),
        solution=rf"""
        With $z = (\log {threshold} - {mu:g}) / {sigma} = {tex(z)}$, a share
        $\Phi(z) = {tex(hidden)}$ of the losses is hidden. That makes
        ${tex(n * hidden / (1 - hidden))}$ more claims. They hold a
        share $\Phi(z - \sigma) = {tex(money)}$ of all the money, so payments grow by
        ${tex(100 * money / (1 - money))}$ percent. Both figures rest on a part of the law that
        nobody has seen.""",
    )
