"""Ruin beside the peers: python -m benchmarks.ruin (see docs/benchmarks.md)."""

from functools import partial

import mpmath
import numpy as np

import risktheory as rt
from benchmarks.peers import Problem, installed
from benchmarks.search import (
    absolute_error,
    our_row,
    print_comparison,
    print_lead,
    relative_error,
    search,
)
from benchmarks.timing import (
    best_time,
    duration,
    peak_memory,
    print_table,
    print_target,
    run_single_threaded,
)

# Michaliková's table 5.1: Lomax(2, 1) claims at rate 1, against a premium of 1.1.
CAPITALS = np.array([0, 2, 4, 10, 20, 30, 40, 50, 100, 500, 1000], dtype=float)
TOLERANCE = 1e-5

# Fuchsová's table 5.1: Pareto claims with index 3 and three minima, at rate 0.5 and 10% loading.
MINIMA = (4, 5, 6)
LEVELS = (0.05, 0.01, 0.001)
HORIZON = 2000
RATE = 0.5
PATHS = 10_000


def inverted_ruin(u: float) -> float:
    """Talbot's inversion of the Pollaczek–Khinchine transform, at 30 digits."""

    def transform(s: mpmath.mpc) -> mpmath.mpc:
        equilibrium_tail = mpmath.exp(s) * mpmath.e1(s)  # the transform of 1 / (1 + x)
        return 10 * equilibrium_tail / (1 + 10 * s * equilibrium_tail)

    with mpmath.workdps(30):
        return float(mpmath.invertlaplace(transform, u, method="talbot")) if u else 10 / 11


def our_ruin(capitals: np.ndarray) -> np.ndarray:
    model = rt.CramerLundberg(claims=rt.Lomax(alpha=2, theta=1), rate=1, premium=1.1)
    return model.ruin_probability(capitals)


def ultimate_ruin() -> None:
    exact = np.array([inverted_ruin(u) for u in CAPITALS])
    # Ruin is the tail of a geometric sum, of mean count 10, of the equilibrium law Lomax(1, 1).
    problem = Problem(10, "lomax", "sf", CAPITALS, exact, 1024, (1024,), geometric=True)
    for kind, error_of in (("a relative", relative_error), ("an absolute", absolute_error)):
        rows = search(problem, TOLERANCE, limit=1, assembled=True, error_of=error_of)
        ours = our_row(partial(our_ruin, CAPITALS), exact, error_of)
        print_comparison(f"Michaliková's table, to {kind} 1e-5", ours, rows, TOLERANCE)
        print_lead("peer", ours, rows, TOLERANCE)


def curve() -> None:
    cases = {
        "The table's 11": CAPITALS,
        "200, evenly from 0 to 1000": np.linspace(0, 1000, 200),
        "200, geometrically from 2 to 1000": np.geomspace(2, 1000, 200),
    }
    # The cases take turns, so that a slow spell of a shared core cannot fall on one alone.
    calls = [partial(our_ruin, capitals) for capitals in cases.values()]
    times = np.min([[best_time(call).seconds for call in calls] for _ in range(5)], axis=0)
    ratios = np.divide(times, times[0])
    rows = zip(cases, map(duration, times), (f"{ratio:.2f}" for ratio in ratios), strict=True)
    print_table("Our ruin curve", ["Capitals", "Time", "÷ the table"], rows)
    print_target("Slower curve ÷ the table, to be under 3", max(ratios), max(ratios) < 3)


def pareto_model(minimum: float = MINIMA[0]) -> rt.CramerLundberg:
    return rt.CramerLundberg(claims=rt.Pareto(alpha=3, minimum=minimum), rate=RATE, loading=0.1)


def simulate(paths: int, minimum: float = MINIMA[0]) -> rt.RuinSimulation:
    model = pareto_model(minimum)
    return rt.simulate_ruin(model, horizon=HORIZON, paths=paths, seed=minimum, progress=False)


def capital_table() -> None:
    computed = best_time(lambda: [pareto_model(m).capital(LEVELS, horizon=HORIZON) for m in MINIMA])
    simulated = best_time(lambda: [simulate(PATHS, m).capital(LEVELS) for m in MINIMA])
    rows = [
        [str(minimum), f"{level:.1%}", f"{capital:.2f}", f"{value:.0f} ± {error:.0f}"]
        for minimum, *found in zip(MINIMA, computed.value, simulated.value, strict=True)
        for level, capital, value, error in zip(LEVELS, found[0], *found[1], strict=True)
    ]
    rows.append(["Time for all nine", "", duration(computed.seconds), duration(simulated.seconds)])
    header = ["Smallest claim", "Ruin", "`capital`", f"{PATHS} paths, ± standard error"]
    print_table("Fuchsová's capital table, 1000 expected claims", header, rows)
    lead = simulated.seconds / computed.seconds
    print_target("Simulation ÷ `capital`, to be over 1", lead, lead > 1)


def draw(waits, claims, expected: float = PATHS * RATE * HORIZON) -> None:
    """A wait and a claim for each expected claim of every path, in blocks that fit the cache."""
    rng, block = np.random.default_rng(1), 50_000
    for _ in range(int(expected) // block):
        waits(block, rng)
        claims(block, rng)


def simulation_cost() -> None:
    model, waits = pareto_model(), rt.Exponential(theta=1 / RATE)
    cases = {
        "`simulate_ruin`": partial(simulate, PATHS),
        "Its waits and claims, by our laws' `rvs`": partial(draw, waits.rvs, model.claims.rvs),
        "Its waits and claims, by NumPy's `exponential` and `pareto`": partial(
            draw, lambda n, rng: rng.exponential(1 / RATE, n), lambda n, rng: rng.pareto(3, n)
        ),
    }
    times = [best_time(call, budget=2).seconds for call in cases.values()]
    rows = zip(cases, map(duration, times), strict=True)
    print_table(f"Simulating {PATHS} paths of 1000 expected claims", ["Work", "Time"], rows)
    cost = times[0] / min(times[1:])
    print_target("Simulation ÷ the faster drawing, to be under 3", cost, cost < 3)


def short_paths() -> None:
    """The worst case: the cheapest draws, and few of them for each path to be summarised."""
    law, rows = rt.Exponential(theta=1), []
    model = rt.CramerLundberg(claims=law, rate=1, loading=0.1)
    for horizon in (10, 100, 1000):
        paths = 3 * 10**6 // horizon
        ours = best_time(partial(rt.simulate_ruin, model, 10, horizon=horizon, paths=paths, seed=1))
        draws = best_time(partial(draw, law.rvs, law.rvs, paths * (horizon + 1)))
        rows.append([str(horizon), f"{ours.seconds / draws.seconds:.1f}"])
    print_table(
        "Shorter paths, exponential claims", ["Claims a path", "Simulation ÷ drawing"], rows
    )


def simulated_ruin(paths: int) -> float:
    return simulate(paths).ruin_probability.value


def simulation_memory() -> None:
    runs = {paths: peak_memory(simulated_ruin, paths) for paths in (PATHS, 20 * PATHS)}
    rows = [
        [str(paths), f"{peak:.0f}", duration(run.seconds)] for paths, (run, peak) in runs.items()
    ]
    print_table("The simulation's memory", ["Paths", "Peak MB", "Time"], rows)
    few, many = (peak for _, peak in runs.values())
    print_target("Peak at 20 times the paths, to grow under 1.1-fold", many / few, many < 1.1 * few)


def main() -> None:
    installed()
    ultimate_ruin()
    curve()
    capital_table()
    simulation_cost()
    short_paths()
    simulation_memory()


if __name__ == "__main__":
    run_single_threaded(main)
