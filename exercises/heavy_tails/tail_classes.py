"""Exercises of section 6.1, Classes of tails."""

import math

import numpy as np

import risktheory as rt
from risktheory.course import Choice, Draw, Number, Problem, Table, exercise, tex
from risktheory.plots import Chart, Line, LogAxis

_LIGHT = "Light-tailed."
_BETWEEN = "Subexponential, but not regularly varying."
_POWER = "Regularly varying."
_SIGNS = {
    _LIGHT: "A light tail needs a hazard rate that does not fade to 0.",
    _BETWEEN: "That needs a tail between every power and every exponential.",
    _POWER: r"That needs $\bar F(2x) / \bar F(x)$ to have a positive limit.",
}


def _which_class(right: str) -> Choice:
    return Choice(
        "Which class is the law in?",
        right,
        mistakes=[(name, sign) for name, sign in _SIGNS.items() if name != right],
    )


@exercise("A hazard rate, and its class", difficulty=1)
def class_from_a_hazard_rate(draw: Draw) -> Problem:
    c, power = draw.number(1.5, 3.5, step=0.25), draw.choice([0.25, 0.5, 0.75, 1])
    x = draw.choice([3, 4, 5])
    if power == 1:
        hazard, formula = c * math.log(x), rf"{c:g} \log x"
    else:
        hazard = c * (x ** (1 - power) - 1) / (1 - power)
        formula = rf"{c:g}\,(x^{{{1 - power:g}}} - 1) / {1 - power:g}"
    right, divisor = (_POWER, "x") if power == 1 else (_BETWEEN, f"x^{{{power}}}")
    return Problem(
        f"A claim is at least 1, with the hazard rate $q(x) = {c:g} / {divisor}$ from there.",
        Number(
            rf"Find $\bar F({x})$.",
            math.exp(-hazard),
            mistakes=[(math.exp(-c / x**power * (x - 1)), "The rate changes: integrate it.")],
            hints=[r"$\bar F = e^{-Q}$, where $Q$ is the integral of $q$ from 1."],
        ),
        _which_class(right),
        solution=rf"""
        Integrating from 1 gives $Q(x) = {formula}$, so $\bar F({x}) = {tex(math.exp(-hazard))}$.
        The rate fades to 0, so the tail is heavy. It is a power exactly when $x q(x)$ has a finite
        limit, and otherwise of Weibull type. {right}""",
    )


@exercise("Find the index", difficulty=1)
def index_behind_a_formula(draw: Draw) -> Problem:
    a, g, b = draw.choice([1.5, 2, 2.5]), draw.choice([0.8, 1.2, 1.5, 2]), draw.integer(2, 4)
    c = draw.choice([2, 3, 5])
    return Problem(
        rf"For large $x$ a claim has $\bar F(x) = (\log x)^{b} \, (7 + x^{{{g}}})^{{-{a}}}$.",
        Number(
            "Find its index of regular variation.",
            a * g,
            name="alpha",
            mistakes=[(a, "The inner power counts too.")],
            hints=["Take the largest power of $x$ out of the bracket."],
        ),
        Number(
            rf"Find the limit of $\mathbb{{P}}(X > {c}x \mid X > x)$.",
            f"{c}^-alpha",
            mistakes=[(f"{c}^-alpha * ln({c})^{b}", r"$\log(cx) / \log x$ tends to 1.")],
        ),
        solution=rf"""
        The tail is $x^{{-{a * g:g}}}$ times $(\log x)^{b} (1 + 7x^{{-{g}}})^{{-{a}}}$, which varies
        slowly. So the index is ${a * g:g}$, and the limit is
        ${c}^{{-{a * g:g}}} = {tex(c ** -(a * g))}$.""",
    )


@exercise("Read the class off the hazard rate", difficulty=1)
def class_from_a_hazard_plot(draw: Draw) -> Problem:
    right, shape = draw.choice(list(_SIGNS)), draw.number(0.3, 0.8, step=0.05)
    law, slope = {
        _LIGHT: (rt.Gamma(alpha=shape, theta=5), 0.0),
        _BETWEEN: (rt.Weibull(tau=shape, theta=5), shape - 1),
        _POWER: (rt.Lomax(alpha=5 * shape, theta=5), -1.0),
    }[right]
    x = 10.0 ** np.arange(0, 5.1, 0.25)
    ratio = float(law.hazard(1e5) / law.hazard(1e4))
    return Problem(
        "The figure shows a claim's hazard rate $q$. Point at it to read values.",
        Number(
            r"Find $q(10^5) / q(10^4)$.",
            ratio,
            rtol=0.02,
            hints=["A ratio of 1 is a constant rate, and a ratio of 0.1 is a rate like $1/x$."],
        ),
        _which_class(right),
        chart=Chart(Line(x, law.hazard(x), "exact"), x=LogAxis("x", 1, 1e5), y=LogAxis("q(x)")),
        solution=rf"""
        The ratio is ${tex(ratio, 3)}$, so far out $q(x)$ behaves like $x^{{{slope:.2g}}}$. A
        constant means a light tail, $1/x$ a power tail, and a power between these a Weibull type.
        {right}""",
    )


@exercise("Which statement is false?", difficulty=1)
def false_claim_about_tail_classes(draw: Draw) -> Problem:
    true = [
        ("The lognormal law is subexponential.", "True, by Pitman's criterion."),
        ("Capping a Pareto claim makes it light-tailed.", "True: a bounded law is light."),
        ("The Fréchet law is regularly varying.", r"True: its tail is about $x^{-\alpha}$."),
        (r"$(\log x)^5$ varies slowly.", r"True: $\log(cx) = \log x + \log c$."),
        ("The exponential law is not long-tailed.", "True: the ratio is a constant below 1."),
    ]
    false, why = draw.choice(
        [
            ("The lognormal law is dominatedly varying.", "Its tail falls faster than any power."),
            ("Every heavy-tailed law is long-tailed.", "The St Petersburg claim is not."),
            ("The exponential law is subexponential.", r"The ratio is $1 + x/\theta$, not 2."),
        ]
    )
    return Problem(
        "Three of these statements about tails are true.",
        Choice(
            "Which one is false?",
            false,
            mistakes=draw.sample(true, 3),
            hints=["The inclusions between the classes are all strict."],
        ),
        solution=f"“{false}” is false. {why}",
    )


@exercise("Karamata prices a layer", difficulty=2)
def layer_price_by_karamata(draw: Draw) -> Problem:
    alpha, odds = draw.choice([1.4, 1.6, 1.8, 2.5]), draw.choice([200, 400, 1000])
    x, factor = draw.choice([2, 3, 5]), draw.choice([2, 3, 4])
    tail = factor**-alpha / odds
    return Problem(
        f"""One claim in {odds} exceeds {x} million. The tail is regularly varying with index
        {alpha}, and these amounts are large enough for its limits to apply.""",
        Number(f"What share of claims exceed {factor * x} million?", tail, name="p"),
        Number(
            f"What does cover above {factor * x} million cost, in millions a claim?",
            f"{factor * x} * p / {alpha - 1:g}",
            mistakes=[
                (f"{factor * x} * p / {alpha}", r"The integral has $\alpha - 1$ below."),
                (factor * x / (alpha - 1), "That is the mean excess, for a claim that gets there."),
            ],
            hints=["Integrate the tail as if it were a pure power."],
        ),
        solution=rf"""
        The share is ${factor}^{{-{alpha}}} / {odds} = {tex(tail)}$. By Karamata's theorem the cost
        is $x \bar F(x) / (\alpha - 1) = {tex(factor * x * tail / (alpha - 1))}$ million.""",
    )


@exercise("Two lines, one big jump", difficulty=2)
def big_jump_across_two_lines(draw: Draw) -> Problem:
    first, second = draw.integer(2, 6), draw.integer(2, 5)
    alpha, scale, x = draw.choice([1.5, 2, 2.5]), draw.choice([2, 3, 4]), draw.choice([500, 1000])
    weight = first + second * scale**alpha
    return Problem(
        rf"""A year brings {first} independent claims with $\bar F(x) = x^{{-{alpha}}}$ for $x \ge
        1$, and {second} further independent claims that are {scale} times as large in law. Use the
        principle of one big jump.""",
        Number(
            f"Estimate the probability that the total exceeds {x}.",
            weight * x**-alpha,
            mistakes=[
                ((first + second * scale) * x**-alpha, "The scale is raised to the index too.")
            ],
            hints=["Add up the chances that each claim exceeds the amount by itself."],
        ),
        Number(
            "If it does, what is the chance that the big claim was of the first kind?",
            first / weight,
            mistakes=[(first / (first + second), "The larger kind jumps more often.")],
        ),
        solution=rf"""
        The tails add up to $({first} + {second} \cdot {scale}^{{{alpha}}}) \, x^{{-{alpha}}}$,
        which is ${tex(weight * x**-alpha)}$ at {x}. The first kind's share of it is
        ${tex(first / weight)}$.""",
    )


@exercise("Benktander's way round", difficulty=3)
def tail_from_a_mean_excess(draw: Draw) -> Problem:
    alpha, x = draw.number(0.5, 2, step=0.25), draw.choice([4, 9, 16])
    stop_loss = math.exp(-2 * alpha * (math.sqrt(x) - 1)) / alpha
    return Problem(
        rf"""Every claim exceeds 1, with the mean excess $e(x) = \sqrt{{x}} / {alpha:g}$ for
        $x \ge 1$. Derive its law from $e = \pi / \bar F$ and $\pi' = -\bar F$.""",
        Table(
            f"Evaluate your formulas at {x}.",
            [
                Number(
                    rf"$\pi({x})$",
                    stop_loss,
                    name="P",
                    mistakes=[(alpha * stop_loss, r"It starts from $\pi(1) = e(1)$, not from 1.")],
                ),
                Number(
                    rf"$\bar F({x})$",
                    f"P * {alpha} / sqrt({x})",
                    mistakes=[(f"P * sqrt({x}) / {alpha}", "Divide by the mean excess.")],
                ),
            ],
            hints=[r"The derivative of $\log \pi$ is $-1/e$."],
        ),
        _which_class(_BETWEEN),
        solution=rf"""
        From $(\log\pi)' = -{alpha:g}/\sqrt{{x}}$ and $\pi(1) = 1/{alpha:g}$ we get
        $\pi(x) = e^{{-2 \cdot {alpha:g}(\sqrt{{x}} - 1)}} / {alpha:g}$, so $\pi({x}) =
        {tex(stop_loss)}$ and $\bar F({x}) = \pi/e = {tex(stop_loss * alpha / math.sqrt(x))}$. This
        is Benktander's second law, of Weibull type with $\tau = 1/2$.""",
    )
