"""Text that any console or pipe can print.

Windows writes to a pipe or a file in a code page that has no Greek and no minus sign. The stream
is the host program's, so it is our text that gives way.
"""

import sys

_SPELT = {"θ": "theta", "φ": "phi", "μ": "mu", "λ": "lambda", "π": "pi", "γ": "gamma"}
_SPELT |= {"α": "alpha", "β": "beta", "δ": "delta", "ε": "epsilon", "κ": "kappa", "ω": "omega"}
_SPELT |= {"−": "-", "∞": "inf", "′": "'", "√": "sqrt ", "≤": "<=", "≥": ">=", "→": "->"}
_TABLE = str.maketrans(_SPELT | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)))


def plain(text: str) -> str:
    """Spell out the course's symbols, and escape any other letter that the output cannot take."""
    return _escaped(text.translate(_TABLE))


def printable(text: str) -> str:
    """Return the text as it is if the output can take it, and `plain` if not."""
    return text if _escaped(text) == text else plain(text)


def _escaped(text: str) -> str:
    encoding = getattr(sys.stdout, "encoding", None)
    if not encoding or not isinstance(encoding, str):  # a host's own stream, or a test's mock
        encoding = "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)
