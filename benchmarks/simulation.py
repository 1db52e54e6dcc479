"""The cost of simulating ruin against that of drawing its random numbers, and its memory."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

import risktheory as rt


def seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return min(once() for _ in range(3))


def draw(claims: rt.Law, count: int) -> None:
    rng = np.random.default_rng(1)
    for _ in range(count // 2**16):
        rng.standard_exponential(2**16)
        claims.rvs(2**16, rng)


if __name__ == "__main__":
    for claims in rt.Exponential(theta=1), rt.Lognormal(mu=0, sigma=1):
        model = rt.CramerLundberg(claims=claims, rate=1, loading=0.1)
        for horizon in 10, 100, 1000:
            paths = 10**7 // horizon
            run = partial(rt.simulate_ruin, model, 10, horizon=horizon, paths=paths, seed=1)
            ratio = seconds(run) / seconds(partial(draw, claims, paths * (horizon + 1)))
            print(f"{claims}, {horizon} claims a path: {ratio:.1f} times the draws")
    for paths in 10**5, 10**6, 10**7:
        tracemalloc.start()
        rt.simulate_ruin(model, 10, horizon=2, paths=paths, seed=1, progress=False)
        print(f"{paths:,} paths: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
        tracemalloc.stop()
