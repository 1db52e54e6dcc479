"""Charts as plain descriptions, drawn by the browser or by matplotlib in the book's style."""

from risktheory.plots.axes import Axis, LogAxis
from risktheory.plots.chart import Chart
from risktheory.plots.marks import Band, Bars, HLine, Line, Points, VLine
from risktheory.plots.tails import (
    hill_plot,
    max_to_sum_plot,
    mean_excess_plot,
    qq_plot,
    stability_plot,
)

__all__ = [
    "Axis",
    "Band",
    "Bars",
    "Chart",
    "HLine",
    "Line",
    "LogAxis",
    "Points",
    "VLine",
    "hill_plot",
    "max_to_sum_plot",
    "mean_excess_plot",
    "qq_plot",
    "stability_plot",
]
