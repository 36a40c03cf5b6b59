"""The Remez exchange: level the peaks of the true structural error."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fourbar._checks import Array
from fourbar.design import Design, task_of
from fourbar.spacing import chebyshev_extrema
from fourbar.synthesis import _ripple
from fourbar.synthesis._optimise import model
from fourbar.synthesis._optimise.descent import descend
from fourbar.synthesis._optimise.minimax import Minimax

_STEPS = 40
_DEAD = 0.1  # degrees of transmission angle: no use in creeping nearer to a dead centre


def remez(design: Design) -> Design:
    """Return a design near this one whose largest structural error is as small as can be.

    The error never rises, and no defect comes in. The transmission angle and the link ratio are
    not held to any limit, so the result may jam where the given design did not.

    Parameters
    ----------
    design : Design
        One made from a task. Its ground stays. So do the start angles in its `fixed`, and any that
        it shares with its task.

    Returns
    -------
    Design
        Its `history` runs from the given design to the last, and its `notes` say whether it
        reached equal ripple.

    References
    ----------
    .. [1] E. Söylemez and G. Kiper, "Four-Bar Function Generation Using Excel Solver", undated,
           section 4. It states the alternation theorem, and names Remes's algorithm.
    .. [2] Lesson 10 of this course, which builds the exchange.

    Examples
    --------
    >>> import fourbar as fb
    >>> task = fb.Task("log10(x)", (1, 10), input_range=90, output_range=60)
    >>> best = fb.remez(fb.extreme_point_synthesis(task)[0])
    >>> [round(step.max_error, 4) for step in best.history]
    [0.1532, 0.0606, 0.0487, 0.0485]
    >>> best.notes
    ('Equal ripple: the error reaches its largest size 6 times.',)
    """
    steps = [_ripple.starting(design)]
    for _ in range(_STEPS):
        last = steps[-1]
        better = next((new for new in _next(last) if _ripple.is_better(new, last)), None)
        if better is None:
            return _ripple.finished(steps, "remez", "it finds no small change that gains more.")
        steps.append(better)
    stopped = f"it was still gaining after {_STEPS} steps. Call remez again to go on."
    return _ripple.finished(steps, "remez", stopped)


def _next(design: Design) -> Iterator[Design | None]:
    """Yield designs to try: an exchange if the peaks allow one, then more cautious steps."""
    if design.max_error < _ripple.EXACT:
        return
    count = _ripple.parameters(design) + 1
    level = _ripple.is_level(design)
    if level and _is_least(design):
        return
    # Chebyshev's theorem: with n parameters, the best error peaks n + 1 times, alternately ±L. So
    # make it ±L at the present peaks. They then move, and the next step follows them.
    if not level:
        peaks = _reference(design, count)
        if len(peaks) == count:
            yield _ripple.through(design, peaks)
        if len(peaks) < count or design.defects:
            yield _ripple.through(design, chebyshev_extrema(task_of(design).x_range, count))
    if design.min_transmission > _DEAD:
        for steps in (30, 4):
            new = _downhill(design, steps)
            if new is not None and new.max_error < (1 - _ripple.LEVEL / 10) * design.max_error:
                yield new


def _reference(design: Design, count: int) -> Array:
    """Return the x of up to `count` alternating peaks, the highest among them."""
    peaks = _ripple.alternating(design.error_peaks)
    while len(peaks) > count:  # dropping an inner peak merges its neighbours, so costs two
        choices = peaks if len(peaks) > count + 1 else [peaks[0], peaks[-1]]
        peaks.remove(min(choices, key=lambda peak: abs(peak[1])))
        peaks = _ripple.alternating(peaks)
    return np.array([x for x, _ in peaks])


def _is_least(design: Design) -> bool:
    """Return whether every small change to a levelled design must raise one of its peaks.

    That is so if the peaks' gradients cancel in a sum with positive weights. For a polynomial they
    always do, but a linkage can have equal ripple and still be improved.
    """
    x, error = np.transpose(_ripple.full_peaks(design))
    errors, jacobian = model.error(model.from_design(design), *model.turns(task_of(design), x))
    if np.isnan(errors).any():
        return False
    null_vector = np.linalg.svd(model.restricted(jacobian, model.freedom(design.fixed)))[2][-1]
    weights = null_vector * np.sign(error)
    return bool((weights > 0).all() or (weights < 0).all())


def _downhill(design: Design, steps: int) -> Design | None:
    """Return the design after so many minimax steps at many x, which need no alternating peaks."""
    if not design.can_travel:
        return None
    peaks = np.array([x for x, _ in design.error_peaks])
    nearby = peaks[:, None] + np.ptp(peaks) * np.array([-3e-3, -5e-4, 0, 5e-4, 3e-3])
    # Samples all over the interval, and close round each peak, which moves as the linkage changes.
    x = np.union1d(chebyshev_extrema(task_of(design).x_range, 41), nearby.clip(*peaks[[0, -1]]))
    p, q = model.turns(task_of(design), x)
    trial, free = model.from_design(design), model.freedom(design.fixed)
    free[:3] *= 1 + abs(trial[:3]).max()  # large Ks take large steps
    problem = _Sampled(p, q, free, model.discriminant(trial, p)[0])
    new = _ripple.rebuilt(design, descend(Minimax(problem), trial[None], steps).rows[0], peaks)
    if new is None:
        return None
    return replace(new, points=tuple(x for x, _ in _ripple.alternating(new.error_peaks)))


@dataclass(frozen=True)
class _Sampled:
    """The errors at some samples. The one limit is to go only part of the way to a dead centre,
    near which the Jacobian is no guide."""

    p: Array
    q: Array
    free: Array
    first_discriminant: Array

    def moved(self, trials: Array, steps: Array) -> Array:
        return trials + steps @ self.free

    def errors_and_jacobian(self, trials: Array) -> tuple[Array, Array]:
        motion = model.move(trials, self.p, self.q)
        return motion.errors, model.restricted(model.error_jacobian(trials, motion), self.free)

    def excess_and_jacobian(self, trials: Array) -> tuple[Array, Array]:
        values, jacobian = model.discriminant(trials, self.p)
        scale = self.first_discriminant
        # The limit: the discriminant may fall to a tenth of what it was, and no lower.
        return 0.1 - values / scale, -model.restricted(jacobian, self.free) / scale
