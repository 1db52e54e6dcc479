"""Reading what a function returned, and saying how it differs from the reference."""

import reprlib
import warnings
from collections.abc import Iterator
from itertools import chain

import numpy as np

from risktheory.course.labs.calling import Fault
from risktheory.course.labs.spec import Answer, Array, Case, Spec, resembles


def read(result: object, outputs: tuple[str, ...]) -> Answer:
    if result is None:
        raise Fault("Your function returned None. Does every path through it end in `return`?")
    if len(outputs) == 1:
        return (_numbers(result, outputs[0]),)
    parts = list(result) if isinstance(result, np.ndarray) and result.ndim else result
    if not isinstance(parts, tuple | list) or len(parts) != len(outputs):
        raise Fault(
            f"Your function should end in `return {', '.join(outputs)}`, which is "
            f"{len(outputs)} things. It returned {reprlib.repr(result)}."
        )
    return tuple(_numbers(part, name) for part, name in zip(parts, outputs, strict=True))


def _numbers(value: object, name: str) -> Array:
    try:
        array = np.asarray(value)
    except (ValueError, TypeError):  # rows of different lengths
        array = np.asarray(None)
    if array.dtype.kind == "c":
        raise Fault(f"{name} is complex. If its imaginary part is only rounding, take `.real`.")
    if array.dtype.kind not in "iuf":
        raise Fault(f"{name} should be made of floats, but it is {reprlib.repr(value)}.")
    return array.astype(float)


def compare(spec: Spec, case: Case, got: Answer) -> None:
    """Raise a Fault at the first number that is wrong."""
    expected = tuple(np.asarray(part, dtype=float) for part in case.expected)
    for name, mine, right in zip(spec.outputs, got, expected, strict=True):
        if mine.shape != right.shape:
            raise Fault(f"{name} should be {_shape(right)}, but it is {_shape(mine)}.")
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        for place, (name, mine, right) in enumerate(zip(spec.outputs, got, expected, strict=True)):
            usual = spec.atol + spec.rtol * np.abs(np.where(np.isinf(right), 0, right))
            allowed = np.asarray(case.margins[place]) if case.margins else usual
            wrong = np.flatnonzero(~((mine == right) | (np.abs(mine - right) <= allowed)))
            if wrong.size:
                at = int(wrong[0])
                lines = [f"expected  {right.flat[at]:.10g}", f"got       {mine.flat[at]:.10g}"]
                if case.margins:
                    lines[0] = f"expected  {right.flat[at]:.4g} ± {allowed.flat[at]:.2g}"
                    lines[1] = f"got       {mine.flat[at]:.4g}, further off than chance explains"
                elif 0 < abs(right.flat[at]) < np.inf and np.isfinite(mine.flat[at]):
                    lines[1] += f"  (relative error {abs(mine.flat[at] / right.flat[at] - 1):.2g})"
                where = f"{name}[{at}]" if right.ndim else name
                count = f" ({wrong.size} of {right.size} are)" if right.size > 1 else ""
                advice = chain(
                    _swapped(spec, got, expected),
                    spec.mistakes(case, got),
                    _usual_slips(mine, right, at),
                )
                text = [f"{where} is wrong{count}:", *(f"    {line}" for line in lines)]
                raise Fault("\n".join([*text, next(advice, "")]).strip())


def _shape(array: Array) -> str:
    if array.ndim == 1:
        return f"an array of length {array.size}"
    return f"an array of shape {array.shape}" if array.ndim else "a single number"


def _swapped(spec: Spec, got: Answer, expected: Answer) -> Iterator[str]:
    if len(got) == 2 and all(
        resembles(mine, other, atol=spec.atol)
        for mine, other in zip(got, expected[::-1], strict=True)
    ):
        yield "The two results are right, but in the wrong order."


def _usual_slips(mine: Array, right: Array, at: int) -> Iterator[str]:
    value, wanted = mine.flat[at], right.flat[at]
    if np.isnan(value):
        yield "NaN comes from 0/0, inf - inf, 0 * inf or the logarithm of a negative number."
    if np.isinf(value) and np.isfinite(wanted):
        yield "Something has overflowed, or was divided by zero."
    if value == 0 and 0 < wanted < 1e-15:
        yield "A small number was lost, to underflow or in a subtraction from 1."
    if resembles(mine, 1 - right):
        yield "That is one minus the answer."
    if right.size > 3:
        if resembles(mine[1:], right[:-1]) or resembles(mine[:-1], right[1:]):
            yield "The values are right, but one place out. Check where your index starts."
        if resembles(mine[::-1], right):
            yield "The values are right, but in reverse order."
        if value != 0 and resembles(mine, right * (value / wanted), rtol=1e-9):
            yield f"Every value is {value / wanted:.8g} times what it should be."
    if resembles(value, wanted, rtol=1e-3):
        yield "That is close. Look for a loose tolerance, or a subtraction of nearly equal numbers."
