"""Where to put points in an interval."""

from collections.abc import Sequence

import numpy as np

from fourbar._checks import Array, numbers, whole
from fourbar.errors import InputError

#: Two values of x. Each may be text, such as "pi/2".
Ends = Sequence[float | str] | Array


def two_ends(x_range: Ends) -> tuple[float, float]:
    """Return the two ends of a range of x as numbers, in the order given."""
    if isinstance(x_range, tuple | list) and any(isinstance(end, str) for end in x_range):
        from fourbar._functions.parsing import constant  # here, because it loads SymPy

        x_range = [constant(end, "x_range") if isinstance(end, str) else end for end in x_range]
    ends = numbers(x_range, "x_range")
    if len(ends) != 2:
        raise InputError(f"x_range needs two numbers, such as (1, 2), but it has {len(ends)}.")
    return float(ends[0]), float(ends[1])


def interval(x_range: Ends) -> tuple[float, float]:
    """Return the two ends of a rising range of x, checked."""
    x0, x1 = two_ends(x_range)
    if x0 > x1:
        raise InputError(
            f"The interval from {x0:g} to {x1:g} is empty. Write x_range=({x1:g}, {x0:g}); "
            "a negative input_range turns the crank the other way. Task.from_angles takes a "
            "falling x as it stands."
        )
    if x1 - x0 <= 1e-9 * max(abs(x0), abs(x1)):
        raise InputError(f"The interval from {x0:g} to {x1:g} is empty. Move its ends apart.")
    if x1 - x0 > 1e100:
        raise InputError(f"The interval from {x0:g} to {x1:g} is too wide. Scale x down.")
    return x0, x1


def _project(x_range: Ends, angles: Array) -> Array:
    """Drop points of the half circle over the interval onto it; angles run from its top."""
    x0, x1 = interval(x_range)
    part = (1 + np.sin(angles)) / 2
    return x0 * (1 - part) + x1 * part


def chebyshev_roots(x_range: Ends, count: int) -> Array:
    """Return Chebyshev-spaced points: the usual first choice of precision points.

    Parameters
    ----------
    x_range : (float, float)
        The ends of the interval, rising. An end may be text, such as "pi/2".
    count : int
        How many points.

    Returns
    -------
    ndarray
        The values of x, rising. Neither end is among them.

    Examples
    --------
    >>> import fourbar as fb
    >>> fb.chebyshev_roots((1, 2), 3).round(3).tolist()
    [1.067, 1.5, 1.933]
    """
    n = whole(count, "The number of points")
    return _project(x_range, np.arange(1 - n, n, 2) * (np.pi / (2 * n)))


def chebyshev_extrema(x_range: Ends, count: int) -> Array:
    """Return the points where a Chebyshev polynomial peaks.

    Parameters
    ----------
    x_range : (float, float)
        The ends of the interval, rising. An end may be text, such as "pi/2".
    count : int
        How many points.

    Returns
    -------
    ndarray
        The values of x, rising, with both ends.

    Examples
    --------
    >>> import fourbar as fb
    >>> fb.chebyshev_extrema((1, 2), 3).tolist()
    [1.0, 1.5, 2.0]
    """
    n = whole(count, "The number of points", least=2) - 1
    return _project(x_range, np.arange(-n, n + 1, 2) * (np.pi / (2 * n)))
