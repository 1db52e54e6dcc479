"""What an author writes: a problem and its parts. All text is Markdown with $math$."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from risktheory.course.explorers.slider import Position, Slider
from risktheory.plots.chart import Chart

# A value, or a formula in the names of earlier answers, such as "log(100) / R".
Answer = float | str
# Pairs, since in a dictionary two mistakes with one value would silently become one.
Mistakes = Sequence[tuple[Answer, str]]
DEFAULT_RTOL = 0.005  # three significant digits always pass


@dataclass(frozen=True)
class Number:
    """A number, marked to a relative tolerance; `rtol=0` asks for it exactly.

    With a `name`, later answers and mistakes can be formulas in it, and so carry an error forward.
    """

    prompt: str
    answer: Answer
    _: KW_ONLY
    name: str = ""
    rtol: float = DEFAULT_RTOL
    mistakes: Mistakes = ()
    hints: Sequence[str] = ()


@dataclass(frozen=True)
class Table:
    """A short table of numbers that counts as one part. Each cell's prompt is its heading."""

    prompt: str
    cells: Sequence[Number]
    _: KW_ONLY
    hints: Sequence[str] = ()


@dataclass(frozen=True)
class Choice:
    """One right option among wrong ones, each with why it is wrong. They are shown shuffled."""

    prompt: str
    answer: str
    _: KW_ONLY
    mistakes: Sequence[tuple[str, str]]
    hints: Sequence[str] = ()


@dataclass(frozen=True)
class Slide:
    """A slider to move until `chart(position)` meets the condition in the prompt."""

    prompt: str
    answer: float
    _: KW_ONLY
    slider: Slider
    chart: Callable[[Position], Chart]
    name: str = ""
    mistakes: Mistakes = ()
    hints: Sequence[str] = ()


Part = Number | Table | Choice | Slide


class Problem:
    """A statement, its parts and a worked solution. A `chart` is shown under the statement."""

    def __init__(
        self, statement: str, *parts: Part, solution: str, chart: Chart | None = None
    ) -> None:
        if not parts:
            raise ValueError("A problem needs at least one part.")
        for part in parts:
            if not isinstance(part, Part):
                raise TypeError(f"A part is a Number, Table, Choice or Slide, not {part!r}.")
        self.statement = statement
        self.parts = parts
        self.solution = solution
        self.chart = chart


def as_pairs(mistakes: Mistakes | Mapping[Answer, str]) -> Mistakes:
    return list(mistakes.items()) if isinstance(mistakes, Mapping) else mistakes
