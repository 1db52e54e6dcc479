"""Fourier sums to and from points that lie on no grid."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from risktheory.aggregate.quadrature import CHUNK, NODES, ORDER, lagrange_weights
from risktheory.laws.arrays import Array, Complex

_SMALL = 1 << 13


class NodeGrid:
    """Masses on the Gauss nodes of unit cells, whose Fourier sum stands in for that of any masses.

    The substitute is wrong by about 2e-9 w^8 at w radians a cell, however the masses lie.
    """

    def __init__(self, cells: int) -> None:
        self.masses = np.zeros((ORDER, cells))

    def add(self, points: Array, masses: Array) -> None:
        """Share out masses at increasing points."""
        last = self.masses.shape[1] - 1
        for i in range(0, points.size, ORDER * CHUNK):
            part = slice(i, i + ORDER * CHUNK)
            cells = np.minimum(points[part].astype(np.intp), last)
            shares = lagrange_weights(points[part] - cells) * masses[part]
            firsts = run_starts(cells)
            self.masses[:, cells[firsts]] += np.add.reduceat(shares, firsts, axis=1)

    def transform(self, size: int) -> Complex:
        """The sum of mass * exp(-2 pi i k point / size), for k from 0 to size / 2."""
        if size <= _SMALL:
            total: Complex = (fft.rfft(self.masses, size) * _node_phases(size)).sum(axis=0)
            return total
        total = np.zeros(size // 2 + 1, dtype=complex)
        for node, row in zip(NODES, self.masses, strict=True):
            total += fft.rfft(row, size) * rotations(-node / size, total.size)
        return total


def run_starts(labels: NDArray[np.generic]) -> NDArray[np.intp]:
    """Where each run of equal labels begins."""
    return np.flatnonzero(np.concatenate(([True], labels[1:] != labels[:-1])))


@lru_cache(maxsize=4)
def _node_phases(size: int) -> Complex:
    return np.array([rotations(-node / size, size // 2 + 1) for node in NODES])


def _factored(turns: Array, count: int) -> tuple[Complex, Complex]:
    """exp(2 pi i k turn) as coarse[k // width] * fine[k % width], which saves most exponentials."""
    width = math.isqrt(count - 1) + 1
    angles = 2j * np.pi * turns[:, None] * np.arange(width)
    return np.exp(angles * width), np.exp(angles)


def rotations(turn: float, count: int) -> Complex:
    """exp(2 pi i k turn) for k below `count`."""
    coarse, fine = _factored(np.array([turn]), count)
    return (coarse.T * fine).ravel()[:count]


class FourierSeries:
    """Several series in exp(2 pi i k turn), one a row, to be summed at any turns."""

    def __init__(self, rows: list[Complex]) -> None:
        self._count = rows[0].size
        width = math.isqrt(self._count - 1) + 1
        self._table = np.zeros((len(rows), width, width), dtype=complex)
        for block, row in zip(self._table, rows, strict=True):
            block.ravel()[: row.size] = row

    def __call__(self, turns: Array) -> Complex:
        rows, width, _ = self._table.shape
        sums = np.empty((rows, turns.size), dtype=complex)
        batch = max((1 << 18) // width, 1)
        for i in range(0, turns.size, batch):
            coarse, fine = _factored(turns[i : i + batch], self._count)
            partial = (self._table.reshape(-1, width) @ fine.T).reshape(rows, width, -1)
            sums[:, i : i + batch] = (partial * coarse.T).sum(axis=1)
        return sums
