"""Exercises of the case study Your own claims."""

import math

import numpy as np

from risktheory.course import Choice, Draw, Number, Problem, Slide, Slider, exercise, tex
from risktheory.plots import Axis, Chart, HLine, Line


@exercise("The line at the bottom", difficulty=1)
def mean_with_a_totals_row(draw: Draw) -> Problem:
    rows, mean = draw.integer(21, 61, step=5), draw.integer(4000, 9000, step=500)
    zeros = draw.integer(3, 7)
    total, paid = rows * mean / 2, rows - 1 - zeros
    return Problem(
        f"""A spreadsheet says that the {rows} numbers in a column average {mean}. You then notice
        that the last of them is the total of the others, and that {zeros} are zeros, from claims
        closed without payment.""",
        Number(
            "What did the claims cost in all?",
            total,
            name="T",
            mistakes=[
                (rows * mean, "That counts every claim twice: once alone and once in the total."),
                ((rows - 1) * mean, "The totals row is not an average row. How large is it?"),
            ],
            hints=["Write the column's sum in terms of the true total."],
        ),
        Number(
            "Your claim rate counts only claims with a payment. What mean size goes with it?",
            f"T / {paid}",
            mistakes=[(f"T / {rows - 1}", "Zeros left out of the count must leave the sizes too.")],
        ),
        solution=rf"""
        The column holds each claim once and their total $T$, so $2T = {rows} \cdot {mean}$ and
        $T = {tex(total, 6)}$. Without the totals row and the zeros, {paid} claims remain, of mean
        ${tex(total / paid)}$. Count times mean must give back $T$.""",
    )


@exercise("A growing portfolio", difficulty=1)
def rate_from_exposure_and_delay(draw: Draw) -> Problem:
    first, growth = draw.integer(2000, 4000, step=500), draw.integer(1000, 2000, step=500)
    reported = draw.choice([0.6, 0.7, 0.75])
    policies = [first + growth * year for year in range(4)]
    seen = [policies[0], policies[1], policies[2] * reported]
    counts = [round(0.04 * exposure) + draw.integer(-9, 9) for exposure in seen]
    rate = sum(counts) / sum(seen)
    return Problem(
        f"""In the last three years a portfolio had {policies[0]}, {policies[1]} and {policies[2]}
        policies, and your file shows {counts[0]}, {counts[1]} and {counts[2]} claims. The first two
        years are complete. A claim of the third has a chance of {reported:.0%} of having been
        reported by now. Counts are Poisson, with one rate a policy.""",
        Number(
            "Estimate the yearly claim rate of a policy, by maximum likelihood.",
            rate,
            name="r",
            rtol=0.01,
            mistakes=[(sum(counts) / sum(policies[:3]), "The third year is not all in the file.")],
            hints=["The reported claims of the third year are a thinned Poisson count."],
        ),
        Number(
            f"How many claims should you expect next year, on {policies[3]} policies?",
            f"{policies[3]} * r",
            rtol=0.01,
            mistakes=[(sum(counts) / 3, "That is the past average, on fewer policies.")],
        ),
        solution=rf"""
        The third year's reported count is Poisson with mean ${reported} \cdot {policies[2]}\,r$, as
        if its exposure were {seen[2]:g}. So $\hat r = {sum(counts)} / {sum(seen):g} = {tex(rate)}$,
        and next year brings ${tex(policies[3] * rate)}$ claims. The file's own average is only
        ${tex(sum(counts) / 3)}$ a year.""",
    )


@exercise("Level the medians", difficulty=1)
def inflation_from_medians(draw: Draw) -> Problem:
    percent, latest = draw.integer(3, 9), draw.integer(20, 40, step=5)
    age = draw.integer(6, 9)
    ages = np.arange(10)
    medians = latest / (1 + percent / 100) ** ages

    def chart(inflation: float) -> Chart:
        return Chart(
            Line(-ages[::-1], (medians * (1 + inflation) ** ages)[::-1], "restated median"),
            HLine(latest, "this year's median"),
            x=Axis("year, counted from this one", -9, 0),
            y=Axis("median claim (thousands)", 0, 2.3 * latest),
        )

    today = 100 * (1 + percent / 100) ** (age + 1)
    return Problem(
        "A portfolio records all its losses, however small. Only prices change over the years.",
        Slide(
            "Find the yearly inflation of its claims.",
            percent / 100,
            slider=Slider(0, 0.12, step=0.01, label="inflation", format=".0%"),
            chart=chart,
        ),
        Number(
            f"A claim cost 100 thousand {age} years ago. Give its cost next year, in thousands.",
            today,
            mistakes=[
                (today / (1 + percent / 100), "That is this year's price. Go one year further."),
                (100 + percent * (age + 1), "Inflation compounds."),
            ],
            hints=["Count the years from the claim to the year that you are pricing."],
        ),
        solution=rf"""
        The restated medians lie level at {percent}%. From the claim to next year is {age + 1}
        years, so it would cost $100 \cdot {1 + percent / 100:g}^{{{age + 1}}} = {tex(today)}$
        thousand.""",
    )


@exercise("Inflation that hides in the count", difficulty=2)
def inflation_above_a_reporting_level(draw: Draw) -> Problem:
    alpha, percent = draw.choice([1.5, 2, 2.5, 3]), draw.integer(4, 8)
    years, count = draw.integer(5, 10), draw.integer(40, 120, step=20)
    factor = (1 + percent / 100) ** years
    return Problem(
        rf"""Losses are Pareto with $\alpha = {alpha}$ and a minimum far below one million. A file
        records only those above one million, and {count} of them are expected this year. The
        portfolio stays the same, but every loss grows by {percent}% a year.""",
        Number(
            f"How many recorded losses a year do you expect in {years} years' time?",
            count * factor**alpha,
            mistakes=[
                (count, "Losses that used to fall short of the million now pass it."),
                (count * factor, r"The count follows $\bar F$, which is a power of the level."),
            ],
            hints=[r"If losses grow by the factor $c$, you need $\mathbb{P}(cX > 1)$."],
        ),
        Choice(
            "What happens to the mean recorded loss?",
            "It stays the same.",
            mistakes=[
                (
                    f"It grows by {percent}% a year.",
                    "New losses just above a million pull it down.",
                ),
                ("It falls.", "Work out the law of $cX$ given that $cX > 1$."),
            ],
        ),
        solution=rf"""
        In millions, with $c = {1 + percent / 100:g}^{{{years}}} = {tex(factor)}$, we have
        $\mathbb{{P}}(cX > x) = c^\alpha \bar F(x)$ for $x \ge 1$. The count grows by $c^\alpha$, to
        ${tex(count * factor**alpha)}$. The factor cancels in
        $\mathbb{{P}}(cX > x \mid cX > 1) = x^{{-\alpha}}$, so recorded sizes keep their law.""",
    )


@exercise("Fit through a deductible and a limit", difficulty=3)
def exponential_fit_to_a_cut_file(draw: Draw) -> Problem:
    deductible, limit = draw.integer(2, 4), draw.integer(18, 24, step=2)
    exact, capped = draw.integer(60, 90, step=10), draw.integer(10, 20, step=2)
    mean = draw.number(8, 10, step=0.5)
    count = exact + capped
    excess = exact * (mean - deductible) + capped * (limit - deductible)
    theta = excess / exact
    return Problem(
        rf"""Losses are exponential with mean $\theta$. Those below {deductible} are never reported,
        and those above {limit} are recorded as {limit}. A file has {capped} entries of {limit}, and
        {exact} smaller ones that average {mean}. All are measured from the ground up.""",
        Number(
            r"Write down the likelihood, and find the $\theta$ that maximises it.",
            theta,
            name="theta",
            mistakes=[
                (excess / count, "A capped loss contributes a probability, not a density."),
                (
                    (exact * mean + capped * limit) / exact,
                    rf"Divide each contribution by $\bar F({deductible})$.",
                ),
                (mean - deductible, "Dropping the capped losses throws away the largest."),
            ],
            hints=[r"An exact loss gives $f(x) / \bar F(d)$. What does a capped one give?"],
        ),
        Number(
            "Estimate the number of losses that were never reported.",
            f"{count} * (exp({deductible} / theta) - 1)",
            mistakes=[
                (
                    f"{count} * (1 - exp(-{deductible} / theta))",
                    f"That share applies to all losses, and {count} is only the reported ones.",
                )
            ],
        ),
        solution=rf"""
        An exact loss $x$ contributes $\theta^{{-1}} e^{{-(x - {deductible})/\theta}}$, and a capped
        one $e^{{-{limit - deductible}/\theta}}$. The log-likelihood is
        $-{exact} \log\theta - {excess:g}/\theta$, which is greatest at
        $\hat\theta = {excess:g}/{exact} = {tex(theta)}$. The {count} reported losses are the share
        $e^{{-{deductible}/\hat\theta}}$ of all, so about
        ${tex(count * math.expm1(deductible / theta))}$ went unreported.""",
    )
