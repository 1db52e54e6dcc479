"""One table of cases for both markers: Python's here, and the browser's in tests/browser."""

import math

# What was typed, and its value.
READABLE = [
    *[(text, 0.25) for text in ["0.25", "0,25", "1/4", "25%", "25 %", "2.5e-1", "2,5E-1", ".25"]],
    *[(text, 0.25) for text in [",25", "0,250", " = 0.25 ", "≈0.25", "250‰", "2^-2", "2**(−2)"]],
    *[(text, 0.25) for text in ["2⁻²", "2.5×10⁻¹", "2.5 x 10^-1", "2.5·10^{-1}", "1 ÷ 4", "--.25"]],
    *[(text, math.exp(-2)) for text in ["exp(-2)", "EXP(−2)", "e^-2", "e^{–2}", "1/e²"]],
    *[(text, 1234.5) for text in ["1,234.5", "1.234,5", "1 234,5", "1\u202f234.5", "1'234.5"]],
    *[(text, 1e6) for text in ["1,000,000", "1.000.000", "1 000 000", "1e6", "1e+6", "1000000."]],
    ("−0.25", -0.25),
    ("1.000", 1),
    ("1234,567", 1234.567),
    ("1,250e3", 1250),
    ("0.000 125", 0.000125),
    ("1e-300", 1e-300),
    ("0e999999", 0),
    ("-2^2", -4),
    ("2^3^2", 512),
    ("(-2)^3", -8),
    ("1 - 2 - 3", -4),
    ("8/4/2", 1),
    ("3exp(-2)", 3 * math.exp(-2)),
    ("3e^-2", 3 * math.exp(-2)),
    ("2(1+2)", 6),
    ("2π", math.tau),
    ("e^-3*3^2/2!", 4.5 * math.exp(-3)),
    ("0! + 5!", 121),
    ("√(16) + abs(-1) + log10(100) + ln(e) + log(1)", 8),
    ("Phi(0)", 0.5),
    ("Φ(1.96)", 0.9750021048517795),
    ("Phi(-2)", 0.022750131948179195),
    ("Phi(-10)", 7.619853024160527e-24),
    ("Phi(1e200)", 1),
]

# What was typed, and words of the message.
UNREADABLE = [
    *[(text, "thousands or decimals") for text in ["1,000", "12,500", "-1,250", "2*1,000"]],
    *[(text, "not one number") for text in ["1 1/2", "1,2,3", "1.2.3", "12,34.5", "1,000,5"]],
    *[(text, "too large") for text in ["9^9^9", "1e999", "1e-999", "exp(1000)", "171!", "1e18!"]],
    ("1e200*1e200", "too large"),
    *[(text, "too long") for text in ["1" * 100_000, "(" * 100 + "1" + ")" * 100, "1^" * 99 + "1"]],
    *[(text, "no value") for text in ["1/0", "0/0", "ln(0)", "sqrt(-1)", "(-8)^0.5", "0^-1"]],
    *[(text, "no value") for text in ["2.5!", "(-1)!"]],
    *[(text, "Leave out units") for text in ["12 kr", "nan", "inf", "x", "1/2 kr", "constructor"]],
    *[(text, "not finished") for text in ["1 +", "(1", "-", "exp("]],
    *[(text, "not expected") for text in ["1)", "€5", "٣", "😀", "1;2", "()", "<b>1</b>", "$&"]],
    ("__import__('os')", "not expected"),
    ("exp 2", "needs brackets"),
    ("2.5 e-1", "without spaces"),
    ("2e", "without spaces"),
    ("1/2exp(1)", "denominator"),
    ("1/2(3)", "denominator"),
]


def key(value, formula="", name="", rtol=0.005, weight=1, mistakes=()):
    listed = [{"value": v, "formula": f, "message": message} for v, f, message in mistakes]
    return {
        "value": value,
        "formula": formula,
        "name": name,
        "rtol": rtol,
        "weight": weight,
        "mistakes": listed,
    }


TINY = [key(1e-9)]
CHAIN = [
    key(0.05, name="R", mistakes=[(0.8, "", "mean for rate")]),
    key(math.exp(-5), "exp(-100 * R)", name="b", mistakes=[(math.exp(5), "exp(100 * R)", "sign")]),
    key(2 * math.exp(-5), "2 * b"),
]
DOUBLE = [key(1e-9, name="p"), key(2e-9, "2 * p")]
INVERSE = [key(2, name="a"), key(0.5, "1 / a")]
TABLE = [key(1, weight=0.5), key(2, weight=0.5), key(3, rtol=0, mistakes=[(2, "", "why not")])]

# Keys, answers, statuses, whether it is an attempt, and the credit.
MARKED = [
    (TINY, ["1e-9"], ["correct"], True, 1),
    (TINY, ["1.005e-9"], ["correct"], True, 1),
    (TINY, ["0.995e-9"], ["correct"], True, 1),
    (TINY, ["1.0051e-9"], ["close"], True, 0),
    (TINY, ["1.05e-9"], ["wrong"], True, 0),
    (TINY, ["0"], ["wrong"], True, 0),
    (TINY, ["-1e-9"], ["wrong"], True, 0),
    (TINY, [" \u00a0"], ["blank"], False, 0),
    ([key(0)], ["0"], ["correct"], True, 1),
    ([key(0)], ["1e-12"], ["wrong"], True, 0),
    ([key(0.3, rtol=0)], ["0.1+0.2"], ["correct"], True, 1),
    (CHAIN, ["5%", "exp(-5)", "2exp(-5)"], ["correct"] * 3, True, 1),
    (CHAIN, ["0.8", "exp(-80)", "2exp(-80)"], ["mistake", "carried", "carried"], True, 2 / 3),
    (CHAIN, ["0.07", "exp(7)", ""], ["wrong", "mistake", "blank"], True, 0),
    (CHAIN, ["0.07", "exp(-5)", "1"], ["wrong", "correct", "wrong"], True, 1 / 3),
    (CHAIN, ["0.0502", "exp(-5.02)", ""], ["correct", "correct", "blank"], True, 2 / 3),
    (CHAIN, ["", "exp(-5)", ""], ["blank", "correct", "blank"], True, 1 / 3),
    (CHAIN, ["0.05", "1,000", "3"], ["held", "unreadable", "held"], False, 0),
    (CHAIN, ["0.05", "exp(-100*R)", ""], ["held", "unreadable", "held"], False, 0),
    (DOUBLE, ["0", "0"], ["wrong", "wrong"], True, 0),
    (INVERSE, ["0", "7"], ["wrong", "wrong"], True, 0),
    (TABLE, ["1", "5", "3"], ["correct", "wrong", "correct"], True, 0.75),
    (TABLE, ["1", "2", "2"], ["correct", "correct", "mistake"], True, 0.5),
]
