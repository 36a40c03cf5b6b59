"""The error that bad input raises, and the warning that doubtful input gives."""

from fourbar import _released
from fourbar._text import printable


class InputError(ValueError):
    """Something you supplied cannot be used. The message names the cause and the cure.

    Examples
    --------
    >>> import fourbar as fb
    >>> fb.Linkage(4, 0, 4, 3)
    Traceback (most recent call last):
    fourbar.errors.InputError: The crank's length must be greater than zero, but it is 0.
    """

    def __str__(self) -> str:
        return printable(super().__str__())

    def __repr__(self) -> str:
        return printable(super().__repr__())


class UnitsHint(UserWarning):
    """A warning that a value is allowed, but may not be what was meant.

    It may be in radians, or have lost a degree sign or a power on being pasted.

    Examples
    --------
    >>> import fourbar as fb
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=fb.UnitsHint):
    ...     fine = fb.Task("x^2", (0, 1), 5, 60)  # 5° is meant
    >>> fine.hints[0][:35]
    'input_range = 5 is taken as degrees'
    """


__getattr__ = _released.names(__name__)
