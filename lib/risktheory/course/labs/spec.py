"""What a lab's file under `exercises/labs/` is written with."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]  # of amounts, counts or flags
Answer = tuple[Array, ...]  # one array for each output; a number has no axes
# The chance that luck alone takes one simulated number outside its margin.
FALSE_ALARM = 1e-9


@dataclass(frozen=True)
class Seed:
    """Stands for a random generator among the arguments, so that a call can be repeated."""

    value: int

    @classmethod
    def drawn(cls, rng: np.random.Generator) -> "Seed":
        return cls(int(rng.integers(10**6)))

    def __repr__(self) -> str:
        return f"np.random.default_rng({self.value})"


@dataclass(frozen=True)
class Case:
    """One call, with the arguments in the order of the function's parameters."""

    arguments: dict[str, Any]
    expected: tuple[ArrayLike, ...]
    margins: tuple[ArrayLike, ...] | None = None  # for a simulation, in place of the tolerances


@dataclass(frozen=True)
class Stage:
    title: str
    points: int
    cases: Callable[[np.random.Generator], Iterator[Case]]  # the smallest first


@dataclass(frozen=True)
class Spec:
    """`mistakes(case, got)` yields what it recognises in a wrong answer of the right shape."""

    solution: Callable[..., Any]
    outputs: tuple[str, ...]
    stages: tuple[Stage, ...]
    mistakes: Callable[[Case, Answer], Iterator[str]]
    rtol: float = 1e-7
    atol: float = 1e-250


def resembles(got: ArrayLike, other: ArrayLike, rtol: float = 1e-5, atol: float = 1e-250) -> bool:
    """Whether an answer is the one that some mistake would give."""
    same_shape = np.shape(got) == np.shape(other)
    return same_shape and np.allclose(np.asarray(got), np.asarray(other), rtol, atol)


def chance_margin(variance: ArrayLike, runs: int) -> Array:
    """How far the mean of independent scores in [0, 1] may stray, by Bernstein's inequality.

    Unlike a number of standard errors, it holds for any number of runs and however skew a score.
    """
    level = math.log(2 / FALSE_ALARM) / runs
    return np.asarray(level / 3 + np.sqrt(level**2 / 9 + 2 * level * np.asarray(variance)))


def decimal(rng: np.random.Generator, low: float, high: float) -> float:
    """A number of two significant digits, which is easy to work with on paper."""
    return float(f"{rng.uniform(low, high):.2g}")


def shares(rng: np.random.Generator, size: int) -> Array:
    """Positive probabilities in whole hundredths, which add up to 1."""
    return (1 + rng.multinomial(100 - size, rng.dirichlet(np.full(size, 3.0)))) / 100
