"""Exercises of section 5.5, Simulating rare events."""

import math

import numpy as np
from scipy import special

from risktheory.course import Choice, Draw, Number, Problem, Slide, Slider, exercise, tex
from risktheory.plots import Axis, Chart, HLine, Line, LogAxis, Points


@exercise("The price of counting", difficulty=1)
def price_of_plain_simulation(draw: Draw) -> Problem:
    runs, hits = draw.choice([20_000, 50_000, 80_000]), draw.integer(6, 30)
    target = draw.choice([0.02, 0.04, 0.05])
    error = math.sqrt((1 - hits / runs) / hits)
    return Problem(
        f"""In {runs} simulated years, an insurer's claims exceeded its funds {hits} times. They
        never exceeded twice its funds.""",
        Number(
            "Estimate the relative error of the share of failures, as a fraction.",
            error,
            name="r",
            mistakes=[(runs**-0.5, "It is the hits that count, not the runs.")],
            hints=["The number of hits is binomial."],
        ),
        Number(
            f"How many runs in all would bring it down to {target:.0%}?",
            f"{runs} * (r / {target})^2",
            mistakes=[(f"{runs} * r / {target}", "The error falls like the root of the runs.")],
        ),
        Number(
            "Give an upper 95% confidence bound for the chance of exceeding twice the funds.",
            3 / runs,
            mistakes=[(1 / runs, "At that probability, no hit still has a chance of 37%.")],
            hints=["At which probability does a run of zeros have a chance of 5%?"],
        ),
        solution=rf"""With $\hat p = {hits}/{runs}$, the relative error is
        $\sqrt{{(1 - \hat p)/{hits}}} = {tex(error)}$. It falls like $1/\sqrt m$, so we need
        ${runs} \cdot ({tex(error)}/{target})^2 = {tex(runs * (error / target) ** 2)}$ runs.
        No hit has the chance $e^{{-mp}}$, which is 5% at $p = 3/m = {tex(3 / runs)}$.""",
    )


@exercise("How many runs matter?", difficulty=1)
def effective_runs_by_hand(draw: Draw) -> Problem:
    small, large = draw.integer(200, 600, step=50), draw.integer(300, 900, step=100)
    effective = (small + large) ** 2 / (small + large**2)
    return Problem(
        rf"""Of 1000 weighted runs, {small} score $10^{{-9}}$ each and one scores
        ${large} \cdot 10^{{-9}}$. The rest score 0.""",
        Number(
            "Find the effective number of runs.",
            effective,
            mistakes=[(small + 1, "That counts the hits, as if their scores were equal.")],
            hints=["The unit of the scores cancels."],
        ),
        Choice(
            "What do you conclude?",
            "Trust neither the estimate nor its error: look for a better law to draw from.",
            mistakes=[
                ("The large score is an outlier: drop it.", "That would bias the estimate."),
                (
                    "There are hundreds of hits, so all is well.",
                    "One run has a third of the sum, or more.",
                ),
            ],
        ),
        solution=rf"""It is $({small} + {large})^2 / ({small} + {large}^2) = {tex(effective)}$.
        Much of the probability lies in a region that was visited once, so we know little of it.""",
    )


@exercise("Which statement is false?", difficulty=1)
def false_claim_about_rare_events(draw: Draw) -> Problem:
    true = [
        ("A tilt beyond the saddlepoint still gives an unbiased score.", "True: any tilt does."),
        ("Siegmund's score never exceeds Lundberg's bound.", "True: the walk stops above $u$."),
        ("A lognormal law cannot be tilted to the right.", "True: its mgf is infinite there."),
        ("The weight of a single run can exceed 1.", "True: the weights have mean 1."),
        ("Plain simulation is unbiased however rare the event.", "True: its fault is variance."),
    ]
    false, why = draw.choice(
        [
            (
                "The more runs hit the event, the smaller the variance.",
                "Too large a tilt gives nearly all hits, and very uneven weights.",
            ),
            (
                "Plain simulation needs twice the runs to halve its error.",
                "The error falls like the root of the runs, so it needs four times as many.",
            ),
            (
                "Tilting a compound Poisson total leaves its count unchanged.",
                r"The Poisson mean becomes $\lambda M_X(t)$.",
            ),
        ]
    )
    return Problem(
        "The statements are about simulating a small probability.",
        Choice(
            "Which one is false?",
            false,
            mistakes=draw.sample(true, 3),
            hints=["Keep the mean of a score apart from its variance."],
        ),
        solution=f"“{false}” is false. {why}",
    )


@exercise("A tilted year", difficulty=2)
def tilted_year_score(draw: Draw) -> Problem:
    lam, theta, k = draw.integer(4, 9), draw.choice([2, 4, 5]), draw.choice([2.5, 3, 4])
    x = lam * theta * k**2
    seen, t = x + draw.integer(2, 6), (1 - 1 / k) / theta
    return Problem(
        f"""A year has a Poisson number of claims with mean {lam}, and they are exponential with
        mean {theta}. You simulate the chance that the total exceeds {x:g}, tilting the total so
        that this is its mean.""",
        Number(
            "Find the tilt.",
            t,
            name="t",
            mistakes=[((1 - 1 / k**2) / theta, "The number of claims is tilted too.")],
            hints=[r"The total has $K_S(t) = \lambda(1/(1 - \theta t) - 1)$. Solve $K_S'(t) = x$."],
        ),
        Number(
            "What is the mean number of claims in a tilted year?",
            f"{lam} / (1 - {theta} * t)",
            name="n",
            mistakes=[(lam, r"The Poisson mean is multiplied by $M_X(t)$.")],
        ),
        Number(
            f"One run has a total of {seen:g}. Find the natural logarithm of its score.",
            f"n - {lam} - t * {seen}",
            mistakes=[(f"-t * {seen}", r"The weight also has the factor $e^{K_S(t)}$.")],
        ),
        solution=rf"""$K_S'(t) = {lam * theta}/(1 - {theta}t)^2 = {x:g}$ gives $M_X(t) = {k}$ and
        $t = {tex(t)}$. A tilted year has ${lam} \cdot {k} = {lam * k:g}$ claims on average. As
        $K_S(t) = {lam * (k - 1):g}$, the log score is
        ${lam * (k - 1):g} - {seen:g}t = {tex(lam * (k - 1) - t * seen)}$.""",
    )


@exercise("Enough tilt", difficulty=2)
def least_sufficient_tilt(draw: Draw) -> Problem:
    n, a = draw.integer(6, 12), draw.choice([3.5, 4, 4.5])
    slider, t = Slider(0.3, 0.9, step=0.05, label="tilt t"), np.linspace(0.3, 0.9, 61)

    def error(t: float) -> float:
        square = special.gammaincc(n, (1 + t) * n * a) / (1 - t**2) ** n
        return math.sqrt((square / special.gammaincc(n, n * a) ** 2 - 1) / 1e5)

    curve = Line(t, [error(tilt) for tilt in t], "exact relative error")

    def chart(tilt: float) -> Chart:
        return Chart(
            curve,
            Points([tilt], [error(tilt)], "your tilt"),
            HLine(0.02, "target"),
            x=Axis("tilt t", 0.3, 0.9),
            y=LogAxis("relative error of 100 000 runs", 0.005, 50),
        )

    enough = slider.first(lambda tilt: error(tilt) <= 0.02)
    return Problem(
        f"""You simulate the chance that {n} exponential claims of mean 1 add up to more than
        {n * a:g}, with 100 000 tilted runs.""",
        Slide(
            "Move the slider to the least tilt that gives a relative error of 2% or better.",
            enough,
            slider=slider,
            chart=chart,
        ),
        Number(
            "Find the saddlepoint, and see where it lies on the curve.",
            1 - 1 / a,
            mistakes=[(1 - 1 / (n * a), "That makes the threshold the mean of *one* claim.")],
            hints=["A tilted claim has mean $1/(1 - t)$."],
        ),
        solution=rf"""The error first meets the target at $t = {enough:g}$, where it is
        {error(enough):.2%}. The saddlepoint solves $1/(1 - t) = {a}$, so it is ${tex(1 - 1 / a)}$.
        It lies near the bottom of the valley, which is flat: a rough saddlepoint will do.""",
    )


@exercise("Two runs without the largest claim", difficulty=2)
def asmussen_kroese_by_hand(draw: Draw) -> Problem:
    x, a, b = draw.integer(40, 60), draw.integer(2, 4), draw.integer(5, 9)
    big = x - draw.integer(12, 16)
    first, second = 3 / (1 + x - a - b) ** 2, 3 / (1 + big) ** 2
    return Problem(
        rf"""Three claims have $\bar F(y) = (1 + y)^{{-2}}$. You estimate the chance that their
        total exceeds {x} by the Asmussen–Kroese estimator.""",
        Number(
            f"One run draws {a} and {b}. Find its score.",
            first,
            mistakes=[(first / 3, "Any of the three claims could be the largest.")],
            hints=["How large must the third claim be, to be the largest and to pass the level?"],
        ),
        Number(
            f"Another draws {a} and {big}. Find its score.",
            second,
            mistakes=[(3 / (1 + x - a - big) ** 2, "The third claim must also be the largest.")],
        ),
        solution=rf"""In the first run the third claim must exceed $\max({b}, {x - a - b})$, so the
        score is $3\bar F({x - a - b}) = {tex(first)}$. In the second it must exceed
        $\max({big}, {x - a - big})$, and the score is $3\bar F({big}) = {tex(second)}$. The maximum
        keeps a large draw from giving a large score.""",
    )


@exercise("Ties at the limit", difficulty=3)
def ties_at_the_limit(draw: Draw) -> Problem:
    q, limit = draw.choice([0.02, 0.04, 0.05, 0.1]), draw.integer(10, 30, step=5)
    return Problem(
        f"""Each of three claims is 1, or with probability {q} the policy limit {limit}. You
        estimate the chance that the total exceeds {2 * limit} by the Asmussen–Kroese estimator,
        breaking ties by lot.""",
        Number(
            f"Find the score of a run that draws 1 and {limit}.",
            1.5 * q,
            name="a",
            mistakes=[(3 * q, "A third claim at the limit ties, and wins the lot half the time.")],
            hints=["The third claim cannot exceed the limit, but it can equal it."],
        ),
        Number(
            f"Find the score of a run that draws {limit} twice.",
            q,
            name="b",
            mistakes=[(1.5 * q, "Three claims now share the lot.")],
        ),
        Number(
            "Find the mean score.",
            f"2 * {q} * (1 - {q}) * a + {q}^2 * b",
            mistakes=[(f"{q} * (1 - {q}) * a + {q}^2 * b", "Count both orders of the draws.")],
        ),
        solution=rf"""The scores are $3q/2 = {tex(1.5 * q)}$ and $3q/3 = {q}$, with $q = {q}$. Two
        draws of 1 score nothing. The mean is $3q^2(1 - q) + q^3 = {tex(3 * q**2 - 2 * q**3)}$, the
        chance of at least two claims at the limit. Without the ties every score would be 0.""",
    )


@exercise("Derive Siegmund's error", difficulty=3)
def siegmund_error_derived(draw: Draw) -> Problem:
    theta, rho = draw.integer(2, 9), draw.choice([0.2, 0.25, 0.4, 0.5])
    root, mean = rho / (1 + rho) / theta, theta * (1 + rho)
    error = rho / math.sqrt(1 + 2 * rho)
    return Problem(
        rf"""In a Cramér–Lundberg model, claims are exponential with mean $\theta = {theta}$ and the
        loading is $\rho = {rho}$, so $R = \rho/((1 + \rho)\theta)$. Siegmund's score is
        $Z = e^{{-R(u + D)}}$, where $D$ is the overshoot of the tilted walk.""",
        Number(
            "Find the mean of $D$.",
            mean,
            name="d",
            mistakes=[(theta, "The claim that causes ruin is a tilted one.")],
            hints=["The tilted claims are exponential too, and have no memory."],
        ),
        Number(
            r"Find $e^{2Ru}\,\mathbb{E}_R[Z^2]$.",
            f"1 / (1 + 2 * {root} * d)",
            name="s",
            mistakes=[(f"1 / (1 + {root} * d)^2", "That is the square of the mean.")],
            hints=[r"An exponential $D$ of mean $d$ has $\mathbb{E}[e^{-rD}] = 1/(1 + rd)$."],
        ),
        Number(
            "Find the relative error of a single run, as a fraction.",
            f"sqrt(s * (1 + {root} * d)^2 - 1)",
            mistakes=[(f"s * (1 + {root} * d)^2 - 1", "That is its square.")],
        ),
        solution=rf"""Tilted claims are exponential with mean $\theta/(1 - \theta R) =
        (1 + \rho)\theta = {mean:g}$, and by lack of memory so is $D$. Then
        $\mathbb{{E}}_R[Z] = e^{{-Ru}}/(1 + \rho)$, the exact ruin probability, and
        $e^{{2Ru}}\,\mathbb{{E}}_R[Z^2] = 1/(1 + 2\rho) = {tex(1 / (1 + 2 * rho))}$. The relative
        error is $\rho/\sqrt{{1 + 2\rho}} = {tex(error)}$, whatever the capital.""",
    )
