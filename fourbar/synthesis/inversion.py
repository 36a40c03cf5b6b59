"""Two, three and four positions by inversion on the crank, with ruler and compass.

Seen from the crank, the crank pin A stands still and the rocker pin B keeps a coupler's length
from it. So rotate each position of B back about O by the crank's turn: A is the centre of a
circle through the points that this gives.
"""

from collections.abc import Sequence
from itertools import combinations

from numpy.typing import ArrayLike

from fourbar._checks import number, numbers
from fourbar._hints import door
from fourbar.errors import InputError
from fourbar.synthesis._inversion_steps import Board
from fourbar.synthesis._sheet import checked_turns
from fourbar.synthesis.construction import Construction
from fourbar.synthesis.equation import NoLinkage

_MOVE = "Move B₁: change the rocker's length or its start."


@door
def two_positions(
    input_turns: ArrayLike,
    output_turns: ArrayLike,
    *,
    rocker: float,
    output_start: float,
    along: float,
    ground: float = 1,
) -> Construction:
    """Construct a linkage for two positions. Any point of one bisector will do for the crank pin.

    Parameters
    ----------
    input_turns, output_turns : array_like
        How far crank and rocker have turned in each position, in degrees, beginning with 0.
    rocker : float
        The rocker's length, in the unit of `ground`.
    output_start : float
        Its angle in the first position, in degrees.
    along : float
        The crank pin's distance from the middle of B₁B₂′: positive on the left, from B₁ to B₂′.
    ground : float, default 1
        The distance between the pivots O and Q.

    Returns
    -------
    Construction
        The `steps` of the drawing, its labelled `points`, and its `design` or else a `reason`.

    References
    ----------
    .. [1] K.-L. Hsu, "Function Generation", lecture slides, National Taiwan University, undated:
           "Two-Position Synthesis".

    Examples
    --------
    >>> import fourbar as fb
    >>> drawing = fb.two_positions([0, 25], [0, 45], rocker=0.5, output_start=250, along=-0.6)
    >>> round(drawing.design.linkage.crank, 3)
    0.844
    """
    board = Board(checked_turns(input_turns, output_turns, 2), ground)
    board.choose_rocker(rocker, output_start)
    return board.finish([0, 1], _MOVE, number(along, "along"))


@door
def three_positions(
    input_turns: ArrayLike,
    output_turns: ArrayLike,
    *,
    rocker: float,
    output_start: float,
    ground: float = 1,
) -> Construction:
    """Construct the crank and coupler that take a chosen rocker through three positions.

    Parameters
    ----------
    input_turns, output_turns : array_like
        How far crank and rocker have turned in each position, in degrees, beginning with 0.
    rocker : float
        The rocker's length, in the unit of `ground`.
    output_start : float
        Its angle in the first position, in degrees.
    ground : float, default 1
        The distance between the pivots O and Q.

    Returns
    -------
    Construction
        The `steps` of the drawing, its labelled `points`, and its `design` or else a `reason`.

    References
    ----------
    .. [1] K.-L. Hsu, "Function Generation", lecture slides, National Taiwan University, undated:
           "Three-Position Synthesis".

    Examples
    --------
    >>> import fourbar as fb
    >>> turns = [0, 25, 45], [0, 45, 75]
    >>> chair = fb.three_positions(*turns, ground=100, rocker=50, output_start=250)
    >>> [round(length, 1) for length in chair.design.linkage.lengths]
    [100.0, 83.7, 69.4, 50.0]
    """
    board = Board(checked_turns(input_turns, output_turns, 3), ground)
    board.choose_rocker(rocker, output_start)
    return board.finish([0, 1, 2], _MOVE)


@door
def four_positions(
    input_turns: ArrayLike,
    output_turns: ArrayLike,
    *,
    pair: Sequence[int] = (1, 2),
    ground: float = 1,
) -> Construction:
    """Construct a linkage for four positions by point-position reduction.

    Two positions are made mirror images in the ground line. They then invert to one point, which
    leaves three for a circle to pass through.

    Parameters
    ----------
    input_turns, output_turns : array_like
        How far crank and rocker have turned in each position, in degrees, beginning with 0.
    pair : (int, int), default (1, 2)
        The two positions to mirror, counted from 1. That choice fixes the rocker.
    ground : float, default 1
        The distance between the pivots O and Q.

    Returns
    -------
    Construction
        The `steps` of the drawing, its labelled `points`, and its `design` or else a `reason`.

    References
    ----------
    .. [1] K.-L. Hsu, "Function Generation", lecture slides, National Taiwan University, undated:
           "Four-Position Synthesis".

    Examples
    --------
    >>> import fourbar as fb
    >>> design = fb.four_positions([0, 20, 45, 70], [0, 15, 35, 60]).design
    >>> [round(length, 2) for length in design.linkage.lengths]
    [1.0, 2.87, 0.81, 3.98]
    """
    board = Board(checked_turns(input_turns, output_turns, 4), ground)
    chosen = sorted(numbers(pair, "pair").tolist())
    if tuple(chosen) not in combinations((1, 2, 3, 4), 2):
        raise InputError(f"pair must be two different positions from 1 to 4, not {pair!r:.60}.")
    first, second = (int(n) - 1 for n in chosen)
    advice = "Choose another pair of positions to mirror."
    try:
        board.mirror_rocker(first, second)
    except NoLinkage as why:
        return board.stop(why, advice)
    # The mirrored pair inverts to one point, so the second of them adds nothing.
    return board.finish([n for n in range(4) if n != second], advice)
