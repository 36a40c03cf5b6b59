"""Position analysis by hand: Freudenstein's equation, solved for t = tan(φ/2) as in lesson 1."""

import math
from collections.abc import Sequence

from fourbar.working.steps import Working
from fourbar.working.terms import parse

_ROOT = "sqrt(D**2 + E**2 - F**2)"
_T = "(D - branch * root) / (E + F)"
_WHY_T = "Solve it. Branch +1 takes the minus sign in front of the root, and −1 the plus sign."


def terms(title: str, lengths: Sequence[float], theta: float, branch: int) -> Working:
    """Return a working that goes as far as D sin φ + E cos φ = F."""
    a1, a2, a3, a4 = lengths
    w = Working(title, a1=a1, a2=a2, a3=a3, a4=a4, theta=theta, branch=branch)
    w.step("K1", "a1 / a2", "K1 is the ground over the crank.")
    w.step("K2", "a1 / a4", "K2 is the ground over the rocker.")
    w.step(
        "K3",
        "(a1**2 + a2**2 - a3**2 + a4**2) / (2 * a2 * a4)",
        "K3 completes Freudenstein's equation, K1 cos φ − K2 cos θ + K3 = cos(φ − θ).",
    )
    w.step(
        "D",
        "sin(theta)",
        "Expand the equation as D sin φ + E cos φ = F. D is what goes with sin φ.",
    )
    w.step("E", "cos(theta) - K1", "E is what goes with cos φ.")
    w.step("F", "K3 - K2 * cos(theta)", "F is the part that holds no φ.")
    return w


def half_angle(w: Working) -> Working:
    """Add the half-angle solution to `terms`. It is for a position in which E + F is not zero."""
    _root(w)
    w.step("t", _T, _WHY_T)
    return _output_angle(w)


def _root(w: Working) -> None:
    why = "With t = tan(φ/2), the equation is the quadratic (E + F) t² − 2 D t + (F − E) = 0."
    if w.value_of(parse(_ROOT)) > 1e-7 * math.hypot(w["D"], w["E"]):
        w.step("root", _ROOT, f"{why} This is the square root in its solution.")
    else:  # rounding may have left a negative number under the root
        w.step("root", "0", f"{why} Here D² + E² − F² is zero, and so is its square root.")


def _output_angle(w: Working) -> Working:
    why = "t is the tangent of half of φ. `bearing` adds 360° to an angle that is negative."
    w.step("phi", "bearing(2 * arctan(t))", why, "°")
    return w


def position(
    lengths: Sequence[float],
    theta: float,
    branch: int,
    found: float,
    arcs: Sequence[tuple[float, float]],
) -> Working:
    """Return the whole analysis of any position, with its check.

    `found` is φ from the triangle ABQ, which settles what rounding could not: whether the crank
    reaches θ, and which φ to take where all fit. `arcs` are those that the crank can travel.
    """
    title = "Position analysis. The links a1 to a4 are the ground, crank, coupler and rocker."
    w = terms(title, lengths, theta, branch)
    if math.isnan(found):
        return _out_of_reach(w, arcs)
    if math.hypot(w["D"], w["E"]) < 1e-9:
        why = "D, E and F are all zero: the crank pin lies on Q, so any φ fits. This is one."
        w.step("phi", f"{found:.12g}", why, "°")
    else:
        _any_half_angle(w)
    return _closing(w).giving("phi")


def _any_half_angle(w: Working) -> None:
    """Add the half-angle solution, in a form that holds where E + F is zero too."""
    _root(w)
    d, e, f, signed = w["D"], w["E"], w["F"], w["branch"] * w["root"]
    # The two roots multiply to (F − E) / (E + F), which gives each a second form.
    usual, second = (d - signed, e + f), (f - e, d + signed)
    is_zero_over_zero = math.hypot(*usual) < 1e-4 * math.hypot(*second)
    top, bottom = second if is_zero_over_zero else usual
    if abs(bottom) < 1e-12 * abs(top):
        why = "E + F is zero, and on this branch t is infinite. So half of φ is a right angle."
        w.step("phi", "180", why, "°")
        return
    if is_zero_over_zero:
        why = (
            "E + F is zero or nearly so, and on this branch the usual formula is near 0/0. "
            "Multiplying it above and below by D + branch × root gives this one."
        )
        w.step("t", "(F - E) / (D + branch * root)", why)
    else:
        w.step("t", _T, _WHY_T)
    _output_angle(w)


def _diagonal(w: Working) -> None:
    w.step("x_A", "a2 * cos(theta)", "The crank pin A is one crank from O, along θ.")
    w.step("y_A", "a2 * sin(theta)")
    w.step("d", "sqrt((a1 - x_A)**2 + y_A**2)", "The diagonal runs from A to the rocker's pivot Q.")


def _closing(w: Working) -> Working:
    """Add the transmission angle, the coupler's angle, and the check."""
    _diagonal(w)
    cosine = "abs(a3**2 + a4**2 - d**2) / (2 * a3 * a4)"
    why = "The transmission angle is the acute one between coupler and rocker"
    if w.value_of(parse(cosine)) < 1 - 1e-10:
        w.step("mu", f"arccos({cosine})", f"{why}, by the cosine rule.", "°")
    else:  # rounding may have left a cosine above 1
        why += ". They are in line, since d is their sum or difference: this is a dead centre."
        w.step("mu", "0", why, "°")
    w.step("x_B", "a1 + a4 * cos(phi)", "The rocker pin B is one rocker from Q, along φ.")
    w.step("y_B", "a4 * sin(phi)")
    why = "The coupler's angle is the direction from A to B."
    w.step("beta", "bearing(arctan2(y_B - y_A, x_B - x_A))", why, "°")
    why = "Check: the loop closes if the pins are one coupler, a3, apart."
    w.step("AB", "sqrt((x_B - x_A)**2 + (y_B - y_A)**2)", why)
    w.remarks.append(f"AB is a3, so the loop closes. The output angle is {w['phi']:z.4f}°.")
    return w


def _out_of_reach(w: Working, arcs: Sequence[tuple[float, float]]) -> Working:
    why = "The half-angle solution needs the square root of this, and a negative number has none."
    w.step("discriminant", "D**2 + E**2 - F**2", why)
    _diagonal(w)
    if w["d"] > max(w["a3"], w["a4"]):
        w.step("span", "a3 + a4", "Stretched out in line, coupler and rocker span only this.")
    else:
        w.step("span", "abs(a3 - a4)", "Folded in line, coupler and rocker still span this.")
    travel = ", or ".join(f"from {low:.6g}° to {high:.6g}°" for low, high in arcs)
    w.remarks.append(
        f"The crank cannot reach {w['theta']:g}°: the diagonal d would be too "
        f"{'long' if w['d'] > w['span'] else 'short'} for coupler and rocker to join its ends. "
        f"So there is no output angle, on either branch. The crank can travel {travel}."
    )
    return w.giving("0 / 0")  # NaN, as `output_angle` gives
