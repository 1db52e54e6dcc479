"""Reads numbers and arithmetic as people type them. `web/grammar.js` is its twin.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}      2exp(1) and 2(3) multiply
signed  = {"+" | "-"} power
power   = atom {"%" | "!"} ["^" signed]
atom    = number | name | function "(" sum ")" | "(" sum ")"
"""

import json
import math
import re
from collections.abc import Callable, Mapping

from risktheory.course.assets import WEB

# Limits, spellings, patterns and messages are shared with the browser.
RULES = json.loads((WEB / "rules.json").read_text(encoding="utf-8"))
_PATTERNS = {name: re.compile(str(pattern)) for name, pattern in RULES["patterns"].items()}


class UnreadableError(ValueError):
    """The text has no single numerical meaning. The message is written for the student."""

    def __init__(self, reason: str, text: str = "") -> None:
        super().__init__(RULES["messages"][reason].replace("{text}", text))


CONSTANTS = {"e": math.e, "pi": math.pi}
FUNCTIONS: dict[str, Callable[[float], float]] = {
    "exp": math.exp,
    "ln": math.log,
    "log": math.log,
    "log10": math.log10,
    "sqrt": math.sqrt,
    "abs": abs,
    "phi": lambda x: math.erfc(-x / math.sqrt(2)) / 2,
}


def read(text: str, variables: Mapping[str, float] | None = None) -> float:
    """The value of an answer, or of an author's formula in earlier answers.

    >>> read("1/4"), read("0,25"), read("25%"), read("2 * R", {"R": 3})
    (0.25, 0.25, 0.25, 6.0)
    """
    if len(text) > RULES["longest"]:
        raise UnreadableError("long")
    parser = _Parser(_PATTERNS["token"].findall(_respelled(text)), variables or {})
    value = parser.sum()
    if parser.next:
        raise UnreadableError("unexpected", parser.next)
    return value


def is_blank(text: str) -> bool:
    return len(text) <= RULES["longest"] and not _respelled(text).strip(" ")


def _respelled(text: str) -> str:
    text = _PATTERNS["superscript"].sub(lambda run: f"^({run[0]})", text)
    text = "".join(RULES["spellings"].get(character, character) for character in text)
    text = _PATTERNS["times"].sub(lambda found: f"{found[1]}*10", text.replace("**", "^"))
    return _PATTERNS["equals"].sub("", text)


def _number(token: str) -> float:
    digits, _, exponent = token.lower().partition("e")
    grouped = _PATTERNS["grouped"].match(digits)
    if _PATTERNS["ambiguous"].match(token):
        raise UnreadableError("comma", token)
    if _PATTERNS["decimal"].match(digits):
        digits = digits.replace(" ", "")
    elif grouped and grouped[1] != grouped[2]:
        digits = digits.replace(grouped[1], "")
    else:
        raise UnreadableError("number", token)
    value = float(f"{digits.replace(',', '.')}e{exponent or 0}")
    if math.isinf(value) or (value == 0 and re.search("[1-9]", digits)):
        raise UnreadableError("huge")
    return value


def _apply(operation: Callable[..., float], *operands: float) -> float:
    try:
        value = operation(*operands)
    except OverflowError:
        raise UnreadableError("huge") from None
    except (ValueError, ZeroDivisionError):
        raise UnreadableError("undefined") from None
    if math.isinf(value):
        raise UnreadableError("huge")
    return float(value)


def _factorial(n: float) -> float:
    if n < 0 or not n.is_integer():
        raise ValueError
    return math.prod(map(float, range(2, int(min(n, 171)) + 1)))


_OPERATORS: dict[str, Callable[[float, float], float]] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
}


class _Parser:
    def __init__(self, tokens: list[str], variables: Mapping[str, float]) -> None:
        self.tokens = tokens[::-1]
        self.variables = variables
        self.depth = 0

    @property
    def next(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def take(self) -> str:
        if not self.tokens:
            raise UnreadableError("unfinished")
        return self.tokens.pop()

    def sum(self) -> float:
        value = self.product()
        while self.next in ("+", "-"):
            value = _apply(_OPERATORS[self.take()], value, self.product())
        return value

    def product(self) -> float:
        value, operator = self.signed(), "*"
        while self.next in ("*", "/") or self.next == "(" or _PATTERNS["name"].match(self.next):
            if self.next in ("*", "/"):
                operator = self.take()
            elif self.next.lower() == "e" and self.tokens[-2:-1] != ["^"]:
                raise UnreadableError("exponent")
            elif operator == "/" and self._knows(self.next):
                raise UnreadableError("brackets")
            value = _apply(_OPERATORS[operator], value, self.signed())
        return value

    def _knows(self, token: str) -> bool:
        return token == "(" or token in self.variables or token.lower() in CONSTANTS | FUNCTIONS

    def signed(self) -> float:
        self.depth += 1
        if self.depth > RULES["deepest"]:
            raise UnreadableError("long")
        sign = 1
        while self.next in ("+", "-"):
            sign *= -1 if self.take() == "-" else 1
        value = sign * self.power()
        self.depth -= 1
        return value

    def power(self) -> float:
        value = self.atom()
        while self.next in ("%", "!"):
            value = value / 100 if self.take() == "%" else _apply(_factorial, value)
        if self.next == "^":
            self.take()
            value = _apply(math.pow, value, self.signed())
        return value

    def atom(self) -> float:
        token = self.take()
        if token == "(":
            value = self.sum()
            if self.next != ")":
                raise UnreadableError("unexpected" if self.next else "unfinished", self.next)
            self.take()
            return value
        if token in self.variables:
            return float(self.variables[token])
        if _PATTERNS["number"].match(token):
            return _number(token)
        if not _PATTERNS["name"].match(token):
            raise UnreadableError("unexpected", token)
        if token.lower() in CONSTANTS:
            return CONSTANTS[token.lower()]
        if token.lower() not in FUNCTIONS:
            raise UnreadableError("name", token)
        if self.next != "(":
            raise UnreadableError("argument", token)
        return _apply(FUNCTIONS[token.lower()], self.atom())
