"""Freudenstein's linkages of sixth and seventh order, for x², tan x and tanh x.

They are Tables 6 and 7 of his Approximate Synthesis of Four-Bar Linkages (1955). He measures
angles clockwise from −x, so each of ours is 180° minus his, and his R1 and R2 are K2 and K1.
"""

import math

from fourbar._checks import number, positive
from fourbar._hints import door
from fourbar.design import Design
from fourbar.errors import InputError
from fourbar.solutions import Solutions
from fourbar.synthesis.equation import NoLinkage, design_from, on_slope
from fourbar.task import Task

_WIDEST = 190.0  # degrees: no link is asked to swing further than in his own tangent example


@door
def squaring_linkage(m2: float = 1, *, swing: float = 45, ground: float = 1) -> Solutions:
    """Return Freudenstein's linkage for y = x², whose error grows as the sixth power.

    It is exact at x = 1 / (2·m2), and a unit of x is one radian of the crank.

    Parameters
    ----------
    m2 : float, default 1
        The second derivative of his output angle by his input angle, in radians. It may have
        either sign, and a size from 1e-6 to 1e6.
    swing : float, default 45
        The degrees that the crank turns either way, over which the error is taken.
    ground : float, default 1
        The ground's length, which sets the size.

    Returns
    -------
    Solutions
        One design, with a `task` of its own, or none.

    References
    ----------
    .. [1] F. Freudenstein, "Approximate Synthesis of Four-Bar Linkages", Transactions of the ASME
           77, 1955, Table 6.

    Examples
    --------
    >>> import fourbar as fb
    >>> round(fb.squaring_linkage()[0].max_error, 3)
    0.319
    """
    m2, size = number(m2, "m2"), positive(ground, "ground")
    if not 1e-6 <= abs(m2) <= 1e6:
        raise InputError(
            f"m2 is {m2:g}, but a parabola needs a bend: its size must lie between 1e-6 and 1e6. "
            "Freudenstein's example has m2 = 1."
        )
    asked, centre = math.radians(positive(swing, "swing")), 1 / (2 * m2)
    # The rocker turns m2·x²/2, so `room` is how far x may go before that passes the widest swing.
    room = math.sqrt(2 * math.radians(_WIDEST) / abs(m2) + centre**2) - abs(centre)
    reach = min(asked, math.radians(_WIDEST) / 2, room)
    low, high = centre - reach, centre + reach
    y_range = max(low**2, high**2) - (0 if low < 0 < high else min(low**2, high**2))
    task = _task("x^2", (low, high), -math.degrees(2 * reach), -math.degrees(m2 / 2 * y_range))
    # His Table 6, for a crank as long as the ground and in line with it at the precision point.
    psi = math.atan((3 + 48 * m2**2) / (8 * m2))
    k2 = 2 * m2 * math.sin(psi) + math.cos(psi) / 2
    k, phi = (1, k2, 2 * math.cos(psi) - k2), 180 - math.degrees(psi)
    try:
        return Solutions([_design(k, task, centre, phi, 6, size, reach < asked)])
    except NoLinkage as why:
        return why.explained("Try an m2 nearer to 1.")


def tangent_linkages(
    lam: float = -0.6, *, x_max: float | None = None, ground: float = 1
) -> Solutions:
    """Return Freudenstein's linkages for tan x or tanh x, whose error grows as the seventh power.

    All have a change point at x = 0, and so a defect.

    Parameters
    ----------
    lam : float, default -0.6
        His λ, which may be math.inf.
    x_max : float, optional
        The interval is from −x_max to x_max: by default π/4 (radians) for tan, and 1 for tanh.
    ground : float, default 1
        The ground's length, which sets the size.

    Returns
    -------
    Solutions
        Up to two designs. Each one's `task` says which function it generates.

    References
    ----------
    .. [1] F. Freudenstein, "Approximate Synthesis of Four-Bar Linkages", Transactions of the ASME
           77, 1955, Table 7.

    Examples
    --------
    >>> import fourbar as fb
    >>> [(design.task.f, round(design.max_error, 3)) for design in fb.tangent_linkages()]
    [('tan(x)', 0.034), ('tan(x)', 0.296)]
    """
    size = positive(ground, "ground")
    asked = None if x_max is None else positive(x_max, "x_max")
    designs, reason = [], "There is no real solution: his quadratic for the slope has no real root."
    for slope, product in _tangent_roots(lam):
        try:
            designs.append(_tangent_design(slope, product, asked, size))
        except NoLinkage as why:
            reason = str(why)
    return Solutions(designs, f"{reason} Try a λ below −0.5 or above 1.7, such as his own −0.6.")


def _tangent_roots(lam: float) -> list[tuple[float, float]]:
    """Return each real (m1, λ·n). With n = m1 + 1, his equation (7.2) is a·n² − 2b·n + 18 = 0."""
    if isinstance(lam, float) and math.isinf(lam) or abs(lam := number(lam, "lam")) > 1e15:
        return [(-1, 0.9)]  # the limit of the root that stays a linkage
    a, b = 80 * lam**3 + 96 * lam**2 + 4, 36 * lam**2 + 9
    discriminant = b**2 - 18 * a
    if abs(discriminant) < 1e-14 * b**2:
        roots = [18 / b]
    elif discriminant < 0:
        roots = []
    else:
        # The two roots as 18/large and large/a, since b − √(b² − 18a) would lose digits.
        large = b + math.sqrt(discriminant)
        roots = [18 / large, large / a] if a else [18 / large]
    return [(n - 1, lam * n) for n in roots]


def _tangent_design(m1: float, product: float, asked: float | None, ground: float) -> Design:
    """Return the linkage for ψ = m1·s·tan(ϕ / s), or tanh, in his angles; s² is 2 / |α|."""
    alpha = (m1 - 1) * product
    if not (1e-6 < abs(m1) < 1e6 and abs(alpha) > 1e-9):
        raise NoLinkage("This λ asks for a straight line, which is neither tan nor tanh.")
    # His Table 7. All four links are in line at x = 0, which gives K3 = 1 + K1 − K2.
    k1 = (m1 - 1) * (m1 - 2 - 4 * product) / (m1 * (4 * product - m1 - 1))
    k2 = (1 - m1) ** 2 + m1**2 * k1
    scale = math.degrees(math.sqrt(2 / abs(alpha)))
    # The most that x and y may be, if neither link is to pass the widest swing.
    most_x, most_y = _WIDEST / (2 * scale), _WIDEST / (2 * scale * abs(m1))
    if alpha > 0:
        name, f, usual, room = "tan(x)", math.tan, math.pi / 4, math.atan(most_y)
    else:
        name, f, usual, room = "tanh(x)", math.tanh, 1, math.atanh(most_y) if most_y < 1 else most_x
    reach = min(asked or usual, most_x, room)
    task = _task(name, (-reach, reach), -2 * scale * reach, -2 * scale * m1 * f(reach))
    design = _design((k1, k2, 1 + k1 - k2), task, 0, 180, 7, ground, reach < (asked or usual))
    return on_slope(design, 0)


def _task(f: str, x_range: tuple[float, float], input_range: float, output_range: float) -> Task:
    if min(abs(input_range), abs(output_range)) < 1e-6:
        raise InputError("A link would hardly move over so short a range. Ask for a longer one.")
    return Task(f, x_range, input_range, output_range)


def _design(
    k: tuple[float, ...], task: Task, x: float, phi: float, order: int, ground: float, cut: bool
) -> Design:
    """Return the design that is exact to this order at x, where θ = 180° and φ is as given."""
    p, q = float(task.input_turn(x)), float(task.output_turn(x))
    notes = [f"The range of x is cut short, so that no link swings more than {_WIDEST:g}°."] * cut
    details = {"task": task, "points": [x] * order, "notes": notes}
    return design_from(k, 180 - p, phi - q, [(p, q)] * order, ground, **details)
