"""The linkage that is best on average over many points."""

import itertools
from contextlib import suppress
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from fourbar._checks import Array, numbers, positive, whole
from fourbar._hints import door
from fourbar.design import GOOD_LINK_RATIO, Design
from fourbar.errors import InputError
from fourbar.solutions import Solutions
from fourbar.synthesis._optimise import model
from fourbar.synthesis._optimise.model import SIDE, THETA
from fourbar.synthesis._optimise.squares import Squares
from fourbar.synthesis.equation import Endless, NoLinkage, fit, positions_at
from fourbar.synthesis.starts import Start, starts_for
from fourbar.task import Task, checked

_SCOUTS = 24  # the wide search looks at no more points than this; the result is fitted to all
_ADVICE = "Change a start angle or a range by a few degrees."


@door
def least_squares_synthesis(
    task: Task,
    points: ArrayLike = 11,
    *,
    input_start: Start = None,
    output_start: Start = None,
    objective: Literal["residual", "structural"] = "residual",
    ground: float = 1,
) -> Solutions:
    """Return a linkage for each local minimum of a sum of squares.

    Parameters
    ----------
    task : Task
        What to generate.
    points : int or list of float, default 11
        A count to space evenly, or the values of x: at least one for each parameter. A repeated x
        counts twice.
    input_start, output_start : float or "free", optional
        Degrees. The default is the task's, and free if it has none.
    objective : {"residual", "structural"}, default "residual"
        What is squared: the residual of Freudenstein's equation, or the true error.
    ground : float, default 1
        The length of the ground.

    Returns
    -------
    Solutions
        Ranked by largest structural error, and not by the sum, which is in each one's `notes`.

    References
    ----------
    .. [1] E. Söylemez and G. Kiper, "Four-Bar Function Generation Using Excel Solver", undated,
           section 3, for the residual.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("exp(x)", (0, 1), input_range=120, output_range=100)
    >>> for design in fb.least_squares_synthesis(task):
    ...     print(round(design.max_error, 3), design.notes[0])
    0.102 Sum of squared residuals: 2.77e-05.
    0.188 Sum of squared residuals: 8.7e-07.
    """
    given = starts_for(checked(task), input_start, output_start)
    if not isinstance(objective, str) or objective not in ("residual", "structural"):
        raise InputError(f'objective must be "residual" or "structural", not {objective!r:.60}.')
    starts = {name: getattr(given, name) % 360 for name in given.fixed}
    x = _points(task, points, given.unknowns)
    details = {"task": task, "points": x, "ground": positive(ground, "ground")}

    if objective == "residual" and len(starts) == 2:  # δ is linear in K, so one solve does it
        theta, phi = starts.values()
        p, q = task.input_turn(x), task.output_turn(x)
        found = fit(theta, phi, p, q, _ADVICE, fixed=given.fixed, **details)
        return Solutions(_noted(found, objective)) if found else found

    try:
        trials = _search(*model.turns(task, x), starts, objective)
    except NoLinkage as why:
        return why.explained(_ADVICE)
    # For the true error the branch was part of the search, so no point can stray from it.
    positions = positions_at(task, x) if objective == "residual" else ()
    designs = []
    for trial in trials:
        with suppress(NoLinkage):  # a link of zero or endless length
            designs.append(model.to_design(trial, positions, given.fixed, **details))
    return Solutions(
        _noted([d for d in designs if d.link_ratio <= model.ENDLESS] or designs, objective),
        "The sum of squares has no minimum at a linkage that can be built: it keeps falling "
        f"towards a dead centre, or a link of zero or endless length. {_ADVICE}",
    )


def _points(task: Task, points: ArrayLike, unknowns: int) -> Array:
    if np.isscalar(points):
        x = task.grid(whole(points, "The number of points"))
    else:
        x = np.sort(task.inside(numbers(points, "points")))
    if (count := len(np.unique(x))) < unknowns:
        raise InputError(
            f"There are {unknowns} parameters to fit, so least squares needs at least {unknowns} "
            f"different points, not {count}. Try points=11."
        )
    return x


def _search(p: Array, q: Array, starts: dict[str, float], objective: str) -> Array:
    """Return a trial at each distinct minimum."""
    free = model.freedom(starts)
    squares = Squares(model.residual, model.residual_hessian, p, q, free)
    scout = _thinned(squares)
    grid = _start_grid(starts)
    # For given start angles δ is linear in K, so one step gives each its best lengths.
    guesses = model.refitted(grid, *model.residual(grid, scout.p, scout.q))
    found = _distinct(scout, scout.minima(guesses), starts)
    _refuse_a_family(squares, found)
    if objective == "structural":
        # The true error has minima far from any of the residual's, so more guesses join those.
        squares = replace(squares, function=model.error, hessian=model.error_hessian)
        scout = _thinned(squares)
        guesses = _joined(np.concatenate([found, guesses, _length_grid(starts)]), scout.p, scout.q)
        found = _distinct(scout, scout.minima(guesses), starts)
    if len(scout.p) < len(p):
        found = _distinct(squares, squares.minima(found), starts)
    if objective == "residual":  # which is blind to the branch, so the points choose one
        found[:, SIDE] = model.nearer_side(found, p, q)
    return found


def _thinned(squares: Squares) -> Squares:
    """Return the same problem on fewer points, spread as the given ones are."""
    chosen = np.linspace(0, len(squares.p) - 1, _SCOUTS).round().astype(int)
    # Repeated x may leave too few different points to settle five parameters.
    if len(squares.p) <= _SCOUTS or len(np.unique(squares.p[chosen])) < 6:
        return squares
    return replace(squares, p=squares.p[chosen], q=squares.q[chosen])


def _start_grid(starts: dict[str, float], count: int = 0) -> Array:
    """Return trials that cover the free start angles. Half a turn more only flips a link."""
    count = count or (60 if starts else 14)
    spread = (np.arange(count) + 0.37) * 180 / count  # off the round angles, where saddles sit
    choices = [[starts[n]] if n in starts else spread for n in ("input_start", "output_start")]
    return np.array([[0, 0, 0, *np.radians(pair), 1] for pair in itertools.product(*choices)])


def _length_grid(starts: dict[str, float]) -> Array:
    """Return trials with long and short links of both signs, which no fit would suggest."""
    by_fixed_starts = (3, [0.5, 2]), (5, [0.4, 1.3, 4]), (1, [0.2, 0.6, 0.9, 1.2, 2, 5])
    angles, sizes = by_fixed_starts[len(starts)]
    pairs = list(itertools.product([*sizes, *np.negative(sizes)], repeat=2))
    return np.array([[*k, *trial[2:]] for trial in _start_grid(starts, angles) for k in pairs])


def _joined(trials: Array, p: Array, q: Array) -> Array:
    """Return the trials with K3 moved, if need be, so that the links join at every point."""
    result = np.array(trials)
    result[:, 2] -= model.residual(trials, p, q)[0].mean(axis=1)
    result[:, SIDE] = model.nearer_side(result, p, q)
    k1, k2, theta = result[:, :1], result[:, 1:2], result[:, THETA, None] + p
    # The links join where |K2 cos θ − K3| ≤ |K1 − e^(iθ)|, which bounds K3 at each point.
    middle, reach = k2 * np.cos(theta), np.hypot(k1 - np.cos(theta), np.sin(theta))
    low, high = (middle - reach).max(axis=1), (middle + reach).min(axis=1)
    locked = (result[:, 2] <= low) | (result[:, 2] >= high)
    margin = 0.02 * (high - low)
    result[locked, 2] = np.clip(result[:, 2], low + margin, high - margin)[locked]
    return result[low < high]


def _distinct(squares: Squares, trials: Array, starts: dict[str, float]) -> Array:
    """Return one trial for each linkage, the least sum first."""
    kept, marks = [], np.empty((0, 6), complex)
    for trial in trials[np.argsort(squares.total(trials), kind="stable")]:
        k1, k2, k3, theta, phi, side = model.upright(trial.tolist(), starts)
        if squares.function is model.residual:
            side = 0  # the residual is blind to the branch
        # arcsinh compares small Ks by their difference and large ones by their ratio.
        mark = np.array([*np.arcsinh([k1, k2, k3]), np.exp(1j * theta), np.exp(1j * phi), side])
        if not (abs(marks - mark).max(axis=1) < 1e-3).any():
            kept.append(trial)
            marks = np.vstack([marks, mark])
    return np.reshape(kept, (-1, 6))


def _refuse_a_family(squares: Squares, trials: Array) -> None:
    """Raise Endless if a perfect fit stays perfect while its parameters change."""
    for trial in trials[:1]:
        residuals, jacobian = model.residual(trial, squares.p, squares.q)
        sizes = np.linalg.svd(model.restricted(jacobian, squares.free), compute_uv=False)
        # A singular Jacobian leaves a direction in which no residual changes.
        if abs(residuals).max() < 1e-11 and sizes[-1] < 1e-10 * sizes[0]:
            raise Endless(
                "No one linkage is best: an endless family fits these points to within rounding "
                "(any parallelogram copies an angle, for one)."
            )


def _noted(designs: list[Design], objective: str) -> list[Design]:
    """Return the designs with a note of their sums, and only one from a valley with a flat floor.

    A symmetric task has pairs of minima with one sum. Many with one sum lie in such a valley.
    """
    miss = Design.residual if objective == "residual" else Design.error
    totals = np.array([np.sum(miss(design, design.points) ** 2) for design in designs])
    result, left = [], np.isfinite(totals)
    while left.any():
        total = totals[left][0]
        alike = left & (abs(totals - total) <= 1e-6 * total)
        left &= ~alike
        group = list(itertools.compress(designs, alike))
        if objective == "residual":
            notes = [f"Sum of squared residuals: {total if total > 1e-24 else 0:.3g}."]
        else:
            rms = np.sqrt(total / len(group[0].points))
            notes = [f"Root mean square error at the points: {rms if rms > 1e-9 else 0:.3g}°."]
        if len(group) > 4:
            group = [min(group, key=_merit)]
            notes.append("An endless family of linkages has this same sum; this is one of them.")
        result += [replace(design, notes=tuple(notes)) for design in group]
    return result


def _merit(design: Design) -> tuple[bool, bool, float]:
    return bool(design.defects), design.link_ratio > GOOD_LINK_RATIO, design.max_error
