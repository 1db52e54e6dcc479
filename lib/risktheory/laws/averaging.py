"""Averages over a continuous mixing law, on the log scale.

Each half of the law is integrated over its depth s, the minus log of the tail probability:
E[g] is the sum of two integrals of g(quantile at depth s) exp(-s). A singular density or an atom
is then nothing special, and a peak deep in the tail is a few doublings away.
"""

import math
import warnings
from collections.abc import Callable
from functools import cached_property

import numpy as np

from risktheory.laws import quantiles
from risktheory.laws.arrays import Array, quietly
from risktheory.laws.base import Law
from risktheory.laws.errors import AccuracyWarning
from risktheory.laws.quadrature import Index, log_integrals

# The log of a quantity of one law, at some points.
LogQuantity = Callable[[Law, Array], Array]

EXTREME = 1e100  # parameters stay between this and its reciprocal
DEEPEST = 2.0**20
NEGLIGIBLE = 45
MOST_REMEMBERED = 20_000


class Half:
    """The members of a family on one side of the median of the mixing law."""

    def __init__(self, member: Callable[[float], Law], mixing: Law, upper: bool) -> None:
        self.member, self.mixing, self.upper = member, mixing, upper
        self.remembered: dict[float, Law] = {}
        reach = -(mixing.logsf(EXTREME) if upper else mixing.logcdf(1 / EXTREME))
        deepest = min(max(reach, 8), DEEPEST)
        self.depths = np.geomspace(math.log(2), deepest, math.ceil(math.log2(deepest)) + 2)

    def members(self, depths: Array) -> list[Law]:
        known = self.remembered if len(self.remembered) < MOST_REMEMBERED else {}
        if new := [depth for depth in depths.tolist() if depth not in known]:
            parameters = self.parameters(np.array(new)).tolist()
            known.update(zip(new, map(self.member, parameters), strict=True))
        self.remembered = known
        return [known[depth] for depth in depths.tolist()]

    def parameters(self, depths: Array) -> Array:
        with quietly():
            if self.upper:
                values = self.mixing._inverse_logsf(-depths)
            else:
                values = quantiles.inverse_logcdf(self.mixing, -depths)
        # Rounding must not reach an end of the support, which the family may refuse.
        low, high = self.mixing.support()
        inside = np.clip(values, np.nextafter(low, high), np.nextafter(high, low))
        return np.clip(inside, 1 / EXTREME, EXTREME)

    @cached_property
    def outermost(self) -> list[Law]:
        """The members at the last three depths."""
        return self.members(self.depths[-3:])

    def log_average(self, quantity: LogQuantity, x: Array, may_diverge: bool) -> Array:
        scan = np.array([quantity(law, x) for law in self.members(self.depths)]).T - self.depths
        infinite = (scan == np.inf).any(axis=1)
        scan[infinite] = 0
        counts = scan >= scan.max(axis=1, keepdims=True) - NEGLIGIBLE
        needed = np.logical_or.accumulate(counts[:, ::-1], axis=1)[:, ::-1][:, :-1]
        owner, panel = np.nonzero(needed & ~infinite[:, None])

        def log_f(depths: Array, owner: Index) -> Array:
            # Panels are shared between points, so each member is asked once for all of them.
            rows, which = np.unique(depths, axis=0, return_inverse=True)
            self.members(rows.ravel())
            logs = np.empty_like(depths)
            for number, row in enumerate(rows):
                sharing = which.ravel() == number
                points = x[owner[sharing]]
                logs[sharing] = np.array([quantity(law, points) for law in self.members(row)]).T
            return logs - depths

        total = np.full_like(x, np.inf)
        if owner.size:
            found = log_integrals(log_f, self.depths[panel], self.depths[panel + 1], owner)
            total[: found.size] = found
        rest = self.log_remainder(scan, total, may_diverge)
        return np.where(infinite, np.inf, np.logaddexp(total, rest))

    def log_remainder(self, scan: Array, total: Array, may_diverge: bool) -> Array:
        """What lies deeper than the last depth, if the integrand goes on as it ends."""
        with np.errstate(invalid="ignore"):
            earlier, decay = (-np.diff(scan[:, -3:]) / np.diff(self.depths[-3:])).T
            rest = np.where(decay > 1e-9, scan[:, -1] - np.log(np.abs(decay)), np.inf)
            rest[scan[:, -1] == -np.inf] = -np.inf
            doubt = np.exp(np.minimum(rest - total, 0)) * np.abs(earlier / decay - 1)
        doubt = np.where(rest == np.inf, 0.0 if may_diverge else 1.0, np.nan_to_num(doubt))
        if (worst := doubt[total < np.inf].max(initial=0)) > 1e-9:
            warnings.warn(
                f"The answer depends on parameters too extreme for {self.mixing} to reach, and "
                f"may have a relative error of {worst:.1e} or more.",
                AccuracyWarning,
                stacklevel=2,
            )
        return rest if may_diverge else np.where(rest == np.inf, -np.inf, rest)
