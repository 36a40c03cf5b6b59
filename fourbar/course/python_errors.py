"""Advice on the errors that Python gives a beginner's numerical code.

Each is true of every error that its pattern matches, whatever the question. The first to
match is given, so errors that quote a student's own names come first.
"""

import re

_ADVICE = {
    r"^IndexError": "An index is of the wrong kind, or out of range. Python counts from 0.",
    r"^(NameError|UnboundLocalError)": (
        "A name has no value yet. Check its spelling and its capitals, and that the line or cell "
        "which sets it has run."
    ),
    r"^ZeroDivisionError": (
        "A divisor is zero for this input. If that is a y / x on the way to an angle, use "
        "np.arctan2(y, x), which needs no division."
    ),
    r"ufunc '(radians|deg2rad)' not supported": (
        "It was handed something that is not a real angle, most often a complex number. Convert "
        "the angle first, and multiply by 1j afterwards, as in 1j * np.radians(angle)."
    ),
    r"must be real number, not complex": (
        "`math` takes only real numbers. Use NumPy's function, such as np.exp, or take the "
        "number's `.real` or `.imag`."
    ),
    r"ufunc '(degrees|rad2deg|remainder|arctan2|hypot)' not supported"
    r"|^(?!.*(for \^|sequence|list|tuple)).*\bcomplex": (
        "It was handed numbers of a kind that it cannot take, most often complex ones. Roots stay "
        "complex even after np.isreal has picked out the real ones, so take their `.real`."
    ),
    r"(arctan2|atan2).*(argument|given)": (
        "arctan2 takes two arguments, as in np.arctan2(y, x), and does the dividing itself."
    ),
    r"math domain error|expected a (nonneg|number in range|positive)": (
        "A root, logarithm, arcsin or arccos was given a number outside its range. Print that "
        "number, and work back from it."
    ),
    r"(size-1|length-1|0-dimensional) arrays can be converted": (
        "`math` and `float` take one number. For an array, use NumPy's function of the same name."
    ),
    r"truth value of an (empty )?array": (
        "`if`, `and`, `or`, `max` and `min` want single numbers. For arrays, use `&`, `|`, "
        "np.where, np.maximum, or `.any()`."
    ),
    r"for \^|bitwise_xor": "In Python a power is written `**`, not `^`.",
    r"for [&|]:|bitwise_(and|or)": (
        "`&` and `|` join comparisons, and each needs its own brackets: (a < b) & (c < d)."
    ),
    r"operand type.*(function|method)": "A function stands for its result. Is a `()` missing?",
    r"multiply sequence|can only concatenate|operand type.*'(list|tuple|range)'": (
        "A list, tuple or range does no arithmetic. Unpack it, or make it an array with np.array."
    ),
    r"'(list|tuple|float|int)' object has no attribute": (
        "That is a plain Python value, not an array. np.array makes one of it."
    ),
    r"NoneType": "Something is None. A function gives that when it has no `return`.",
    r"(float\d*|int\d*|ndarray|list|tuple)' object is not callable": (
        "A name that holds a value is used as a function. Is a `*` missing before a bracket, or "
        "have you reused the name of a function such as `max`?"
    ),
    r"broadcast|inhomogeneous|not aligned|mismatch in its core|must match exactly|must be square"
    r"|dimension": "Two shapes do not fit. Print the `np.shape` of each array in that line.",
    r"Singular matrix": "The equations do not fix one answer. Is a row or a column repeated?",
    r"zero-size array|empty (sequence|iterable)|(is|of an) empty": (
        "An array in that line is empty, with nothing left to choose from. Print it, and see why."
    ),
    r"values to unpack": "The number of names left of the `=` is not the number of values.",
    r"(float\d*|int\d*)'? (object is not (subscriptable|iterable)|has no len)|non-iterable": (
        "A single number stands where a list or an array is needed."
    ),
    r"interpreted as an integer|indices must be integers": (
        "A count or an index must be one whole number, and `/` never gives one. `int` does."
    ),
    r"module '(math|numpy)' has no attribute": (
        "Check the spelling. NumPy has np.arccos and np.arctan2, where `math` has acos and atan2."
    ),
    r"positional argument": "A call has more or fewer arguments than its function takes.",
}


def advice_on(error: BaseException) -> str:
    """Return what to do about an error, or nothing if it is not a common one."""
    text = f"{type(error).__name__}: {error}"
    return next((advice for pattern, advice in _ADVICE.items() if re.search(pattern, text)), "")
