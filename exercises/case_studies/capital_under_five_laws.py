"""Exercises of the case study Capital under five claim laws."""

import math

from risktheory.course import Choice, Draw, Number, Problem, exercise, tex


@exercise("Which statement is false?", difficulty=1)
def false_claim_about_five_laws(draw: Draw) -> Problem:
    true = [
        (
            "The law with the heaviest tail can need the least capital.",
            "True: the Pareto law does, at a target of 5%.",
        ),
        (
            "Ultimate ruin from no capital is equally likely under all five laws.",
            r"True: it is $1/(1 + \rho)$.",
        ),
        (
            "Doubling every claim, at the same loading, doubles the capital.",
            "True: that only changes the unit of money.",
        ),
        (
            "Twice the claim rate over half the horizon needs the same capital.",
            "True: at a fixed loading only their product matters.",
        ),
        (
            "A higher loading lowers the capital under all five laws.",
            "True: it lowers the worst loss of a path, whatever the claims.",
        ),
    ]
    false, why = draw.choice(
        [
            (
                "A capital that no simulated path exhausts makes ruin impossible.",
                "One more path beats the worst of $n$ with probability $1/(n + 1)$.",
            ),
            (
                "The five laws need capitals within a fifth of each other at any target.",
                "At 0.1% the Pareto law needs more than twice as much as the gamma.",
            ),
            (
                "The capital for a thousand claims is within a tenth of that for ever.",
                "For the Pareto law at 0.1% it is only half.",
            ),
        ]
    )
    return Problem(
        "All the statements are about the five models of this study.",
        Choice(
            "Which one is false?",
            false,
            mistakes=draw.sample(true, 3),
            hints=["Think of the Pareto law at a target of 0.1%."],
        ),
        solution=f"“{false}” is false. {why}",
    )


@exercise("The same two moments", difficulty=1)
def pareto_with_given_moments(draw: Draw) -> Problem:
    mean, times = draw.integer(2, 10), draw.choice([12, 15, 20])
    alpha = 1 + math.sqrt(2)
    minimum = mean * (alpha - 1) / alpha
    ratio = (minimum / (times * mean)) ** alpha * math.exp(times)
    return Problem(
        rf"""One actuary takes claims to be exponential with mean {mean}. Another wants a Pareto
        law, $\bar F(x) = (m/x)^\alpha$ for $x \ge m$, with the same mean and variance.""",
        Number(
            r"Find $\alpha$.",
            alpha,
            name="a",
            hints=[r"The variance over the squared mean is $1/(\alpha(\alpha - 2))$."],
        ),
        Number(
            "Find $m$.",
            f"{mean} * (a - 1) / a",
            name="m",
            mistakes=[(f"{mean} * (a - 1)", "That is a Lomax scale: its law starts at 0.")],
        ),
        Number(
            f"How many times as likely does the Pareto law make a claim above {times * mean}?",
            f"(m / {times * mean})^a * exp({times})",
            rtol=0.03,
        ),
        solution=rf"""
        An exponential variance is the squared mean, so $\alpha(\alpha - 2) = 1$ and
        $\alpha = 1 + \sqrt2$. The mean $\alpha m/(\alpha - 1) = {mean}$ gives $m = {tex(minimum)}$.
        The ratio of the tails is $(m/{times * mean})^\alpha / e^{{-{times}}} = {tex(ratio)}$. Two
        moments say almost nothing about such claims.""",
    )


@exercise("A fault, or bad luck?", difficulty=2)
def audit_a_simulated_capital(draw: Draw) -> Problem:
    paths, target = draw.choice([10_000, 20_000, 40_000]), draw.choice([0.01, 0.02, 0.05])
    error = math.sqrt(target * (1 - target) / paths)
    true = round(target + draw.choice([0.8, 1.2, 1.5, 4.5, 6]) * error, 4)
    z = (true - target) / error
    luck, fault = "Sampling error explains it", "Look for a fault in the program"
    right, wrong = (luck, fault) if z < 2 else (fault, luck)
    return Problem(
        f"""From {paths} paths, a colleague finds the capital for a target of {target:.0%}. You
        compute the exact probability of ruin at that capital, and get {true:.2%}.""",
        Number(
            "By how many standard errors (taken at the target) does that exceed the target?",
            z,
            rtol=0.01,
            mistakes=[(z / math.sqrt(paths), "Divide the variance of one path by their number.")],
            hints=["At this capital, the simulated share of ruined paths equals the target."],
        ),
        Choice(
            "What do you tell your colleague?",
            right,
            mistakes=[
                (wrong, "Two standard errors are common. Four almost never happen."),
                ("A simulated capital is always too low", "It errs on both sides."),
            ],
        ),
        solution=rf"""
        The standard error is $\sqrt{{{target} \cdot {1 - target:g}/{paths}}} = {tex(error)}$, and
        $({true} - {target})/{tex(error)} = {tex(z, 3)}$. {right}. Comparing probabilities spares us
        the slope of the curve.""",
    )


@exercise("The worst path", difficulty=2)
def worst_path_as_capital(draw: Draw) -> Problem:
    paths, target = draw.choice([200, 300, 500]), draw.choice([0.001, 0.002, 0.004])
    confidence = draw.choice([0.9, 0.95, 0.99])
    short, needed = (1 - target) ** paths, math.log(1 - confidence) / math.log1p(-target)
    return Problem(
        f"""A manager simulates {paths} paths and holds the worst loss among them as capital, “so
        that ruin cannot happen”. The regulator's target is {target:.1%}. Treat the worst loss of
        a path as continuous.""",
        Number(
            "Find the probability that this capital is less than the target requires.",
            short,
            mistakes=[(1 - short, "It is too small when *no* path exceeds the required capital.")],
            hints=["Each path exceeds the required capital with the target probability."],
        ),
        Number(
            f"How many paths would make it enough with probability {confidence:.0%}?",
            needed,
            rtol=0.01,
            mistakes=[(1 / target, "That many paths all fall short about 37% of the time.")],
        ),
        solution=rf"""
        All the paths stay under the required capital with probability
        ${1 - target:g}^{{{paths}}} = {tex(short)}$, whatever the claim law. That falls to
        {1 - confidence:g} at $n = \log {1 - confidence:g} / \log {1 - target:g}$, or
        {math.ceil(needed)} paths.""",
    )


@exercise("Derive the cost of a heavy tail", difficulty=3)
def capital_error_under_a_power_tail(draw: Draw) -> Problem:
    index, paths = draw.choice([1.25, 1.5, 2.5]), draw.choice([20_000, 50_000, 100_000])
    target = draw.choice([0.001, 0.002])
    relative, log = 1 / math.sqrt(paths * target), -math.log(target)
    return Problem(
        rf"""You estimate the capital for $\varepsilon = {target}$ from $n = {paths}$ paths. Derive
        its *relative* standard error, as a decimal, from the slope of the ruin curve. Take
        $1 - \varepsilon$ as 1.""",
        Number(
            r"Find it if $\psi(u, t) = e^{-Ru}$ near the capital, for some $R$.",
            relative / log,
            name="light",
            mistakes=[(relative, "That is the relative error of the probability.")],
            hints=[r"The slope is $-R\varepsilon$, and $Ru = \log(1/\varepsilon)$."],
        ),
        Number(
            rf"Find it if $\psi(u, t) = Cu^{{-{index}}}$ near the capital, for some $C$.",
            relative / index,
            name="heavy",
            mistakes=[(relative * index, "A steeper curve makes the capital *more* certain.")],
        ),
        Number(
            "How many times as many paths does the power tail need for the same relative error?",
            "(heavy / light)^2",
            rtol=0.02,
            mistakes=[("heavy / light", r"The error falls like $1/\sqrt{n}$.")],
        ),
        solution=rf"""
        Divide $\sqrt{{\varepsilon/n}}$ by the size of the slope and by $u$. For the exponential
        curve $u|\psi'| = \varepsilon\log(1/\varepsilon)$, and for the power it is
        ${index}\,\varepsilon$. With $1/\sqrt{{n\varepsilon}} = {tex(relative)}$, the relative
        errors are ${tex(relative / log)}$ and ${tex(relative / index)}$. The square of their ratio
        is ${tex((log / index) ** 2)}$.""",
    )


@exercise("One giant claim", difficulty=3)
def horizon_of_a_giant_claim(draw: Draw) -> Problem:
    lam, loading = draw.choice([20, 40, 50]), draw.choice([0.1, 0.2])
    u, years = draw.choice([200, 300, 400]), draw.choice([3, 5, 10])
    drift = 1.5 * lam * loading
    within = (u**-2 - (u + drift * years) ** -2) / (3 * loading)
    half = (math.sqrt(2) - 1) * u / drift
    return Problem(
        rf"""Claims have $\bar F(x) = x^{{-3}}$ for $x \ge 1$, and {lam} arrive in a year. The
        loading is {loading:.0%} and the capital {u}. Suppose that ruin comes only from one claim
        that exceeds the expected surplus of the moment.""",
        Number(
            "By how much does the expected surplus grow in a year?",
            drift,
            name="g",
            mistakes=[(1.5 * lam * (1 + loading), "That is the premium. Claims are paid from it.")],
        ),
        Number(
            f"Approximate the probability of ruin within {years} years.",
            f"{lam} / (2 * g) * (1 / {u}^2 - 1 / ({u} + {years} * g)^2)",
            mistakes=[
                (lam * years / u**3, "That keeps the surplus at its starting level."),
                (1 / (3 * loading * u**2), "That is for an endless horizon."),
            ],
            hints=["Integrate the rate of ruinous claims over time."],
        ),
        Number(
            "After how many years has half of the ultimate risk passed?",
            f"(sqrt(2) - 1) * {u} / g",
            mistakes=[(f"{u} / g", "When the surplus has doubled, three quarters have passed.")],
        ),
        solution=rf"""
        The mean claim is 1.5, so the surplus gains $g = {drift:g}$ a year. Then

        $$\psi(u, t) \approx \int_0^t \frac{{{lam}\,ds}}{{(u + gs)^3}}
        = \frac{{{lam}}}{{2g}}\left(\frac1{{u^2}} - \frac1{{(u + gt)^2}}\right) = {tex(within)}.$$

        This is half its limit when $u + gt = \sqrt2\,u$, at $t = {tex(half)}$. That time is
        proportional to the capital: the richer the insurer, the longer its long run.""",
    )
