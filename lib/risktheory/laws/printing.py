"""How laws print."""

import dataclasses
from numbers import Real

import numpy as np

LONGEST_LIST = 8


def show(value: object) -> str:
    """A parameter as a reader would type it, with the middle of a long list left out."""
    if isinstance(value, Real):
        return f"{float(value):.12g}"
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return show(value.item())
    if isinstance(value, np.ndarray | list | tuple):
        if len(value) > LONGEST_LIST:
            return f"[{', '.join(map(show, value[:3]))}, ..., {show(value[-1])}]"
        return f"[{', '.join(map(show, value))}]"
    return str(getattr(value, "__name__", repr(value)))


def describe(law: object) -> str:
    fields = dataclasses.fields(law) if dataclasses.is_dataclass(law) else ()
    shown = (f"{field.name}={show(getattr(law, field.name))}" for field in fields if field.repr)
    return f"{type(law).__name__}({', '.join(shown)})"
