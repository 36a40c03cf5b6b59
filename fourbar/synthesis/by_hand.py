"""A design's problem, worked as an exam script would be.

With both start angles given, Freudenstein's equation and its derivatives are linear in the Ks. Each
hand method rids them of K3, which leaves two equations U·K1 + V·K2 = W for Cramer's rule.

A design may have been changed since a method made it, so a method is shown only if it arrives at
the design's own lengths. Otherwise those lengths are checked by substitution.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import compress
from typing import Any

import numpy as np

from fourbar.design import Design, task_of
from fourbar.errors import InputError
from fourbar.linkage import bearing, turning_points, wrap
from fourbar.spacing import chebyshev_roots
from fourbar.synthesis._derivatives import divided_differences
from fourbar.task import Task
from fourbar.working import Working
from fourbar.working.lengths import lengths_from_k

_SAME = 1e-6  # lengths that agree so closely are the same to the six figures that are shown
_EQUATION = "Freudenstein's equation, K1 cos φ − K2 cos θ + K3 = cos(φ − θ)"
_DIGITS = "The numbers are rounded for printing: keep every digit in the calculator's memory."
# U, V and W of the equation differentiated once, and twice, by θ.
_SLOPE = ("-m1 * sin({phi})", "sin({theta})", "-(m1 - 1) * sin({phi} - {theta})")
_BEND = (
    "-(m2 * sin(phi) + m1**2 * cos(phi))",
    "cos(theta)",
    "-m2 * sin(phi - theta) - (m1 - 1)**2 * cos(phi - theta)",
)
# The ground, from the Ks and the length of another link.
_GROUND_FROM = {
    "crank": "crank * abs(K1)",
    "rocker": "rocker * abs(K2)",
    "coupler": "coupler / sqrt(1 + 1 / K1**2 + 1 / K2**2 - 2 * K3 / (K1 * K2))",
}


def worked(design: Design) -> Working:
    """Return a hand method that gives the design, or else the check of its lengths."""
    why = "This design has no record that both of its start angles were given."
    if design.given_starts or len(design.fixed) > 1:
        why = "None of them arrives at this design's lengths."
        with suppress(InputError):  # from a function that lacks a derivative
            w = _solved(design)
            if w and np.allclose(w.answer, design.signed_lengths, rtol=_SAME, atol=0):
                return _judged(w, design)
    return _judged(_substituted(design, why), design)


def _solved(design: Design) -> Working | None:
    """Return the hand method that suits the design's conditions, if any does."""
    x = _points(design)
    count = len(x or design.positions)
    method: Callable[[Working, Design], None]
    if len(design.given_rates) == 4 and design.positions == ((0, 0),) and not x:
        name, method = "Velocity and acceleration synthesis, as in lesson 8", _velocity
    elif count < 3:
        return None
    elif count > 3:
        name, method = "Least squares, as in lesson 9", _least_squares
    elif len(set(x)) == 1:
        name, method = "Third-order synthesis, as in lesson 8", _third_order
    elif len(set(x)) == 2:
        name, method = "Mixed-order synthesis, as in lesson 8", _mixed_order
    else:
        name, method = "Three-point synthesis, as in lesson 5", _three_points
    w = _angles(design, f"{name}. {_DIGITS}")
    method(w, design)
    _size(w, design)
    return lengths_from_k(w)


def _give(w: Working, **given: Any) -> None:
    more = Working(**given).given
    w.given |= more
    w.values |= more


def _points(design: Design) -> list[float]:
    """Return the x at which the design's task was to be met, rising."""
    if design.task is None:
        return []
    low, high = design.task.x_range
    return sorted(x for x in design.points if low <= x <= high)


def _starts(design: Design) -> list[float]:
    """Return the start angles that go with the signed lengths, as they were typed if known."""
    task, built = design.task, (design.input_start, design.output_start)
    stated = (task.input_start, task.output_start) if task else (None, None)
    starts = []
    for n, flipped in enumerate(design.flipped):
        angle = bearing(built[n] + 180) if flipped else built[n]
        typed = [each for each in (stated[n], *design.given_starts[n : n + 1]) if each is not None]
        starts.append(next((each for each in typed if abs(wrap(each - angle)) < 1e-9), angle))
    return starts


def _angles(design: Design, title: str) -> Working:
    """Return a working that has got as far as the wanted theta and phi at each position."""
    task, (theta0, phi0) = design.task, _starts(design)
    # A backquote would start a piece of code, and a table's headings are the user's own words.
    about = f" The function f is {task.title}.".replace("`", "'") if task else ""
    w = Working(title + about)
    if task and (_points(design) or not design.positions):
        _give(w, theta0=theta0, phi0=phi0)
        _spacing(w, task, _points(design) or task.grid(5).tolist())
        _scales(w, task)
        w.step("theta", "theta0 + k_theta * (x - x_s)", "The crank's angle stands for x.", "°")
        w.step("phi", "phi0 + k_phi * (y - y_s)", "The rocker's angle stands for y.", "°")
        return w
    p, q = np.squeeze(design.positions).T
    if design.fixed and np.ndim(p):
        _give(w, theta0=theta0, phi0=phi0, p=p, q=q)
        w.step("theta", "theta0 + p", "Add the crank's turns to its start angle.", "°")
        w.step("phi", "phi0 + q", "Add the rocker's turns to its start angle.", "°")
    else:
        _give(w, theta=theta0 + p, phi=phi0 + q)
    return w


def _spacing(w: Working, task: Task, x: list[float]) -> None:
    """Add the points x, by Chebyshev's rule if that is where they are, and y at each."""
    (low, high), n = task.x_range, len(x)
    _give(w, x_s=low, x_f=high, f=task.y)
    if n > 1 and abs(chebyshev_roots(task.x_range, n) - x).max() < 1e-9 * (high - low):
        _give(w, n=n, j=range(1, n + 1))
        why = "The points are Chebyshev's, as in lesson 4. Each has an angle on a half circle."
        w.step("eta", "(2 * j - 1) * 180 / (2 * n)", why, "°")
        why = "Drop them from the half circle onto the interval."
        w.step("x", "(x_s + x_f) / 2 - (x_f - x_s) / 2 * cos(eta)", why)
    else:  # a repeated point is listed once, unless least squares counts it each time
        _give(w, x=np.squeeze(np.unique(x)) if n <= 3 else x)
    w.step("y", "f(x)", "The function gives the y that is wanted.")
    w.step("y_s", "f(x_s)", "The rocker's turn is measured from the first y.")


def _scales(w: Working, task: Task) -> None:
    """Add the scale factors: from each link's end angles if the task has them, or its ranges."""
    p, q = task.end_turns
    stated = (task.input_start, task.output_start) == (w["theta0"], w["phi0"])
    if stated and abs(q) > 1e-3 * abs(task.output_range):
        _give(w, theta_f=w["theta0"] + p, phi_f=w["phi0"] + q)
        w.step("y_f", "f(x_f)", "The rocker ends at the last y.")
        crank, rocker = "(theta_f - theta0) / (x_f - x_s)", "(phi_f - phi0) / (y_f - y_s)"
    else:
        _give(w, Delta_theta=p, Delta_phi=task.output_range)
        _give(w, f_min=task.y_range[0], f_max=task.y_range[1])
        crank, rocker = "Delta_theta / (x_f - x_s)", "Delta_phi / (f_max - f_min)"
    w.step("k_theta", crank, "The crank's scale factor is its turn for one unit of x.", "°")
    w.step("k_phi", rocker, "The rocker's scale factor is its turn for one unit of y.", "°")


def _columns(w: Working) -> None:
    why = f"At each position, {_EQUATION}, reads N1 K1 + N2 K2 + K3 = b."
    w.step("N1", "cos(phi)", why)
    w.step("N2", "-cos(theta)", "The minus sign goes with what multiplies K2.")
    w.step("b", "cos(phi - theta)", "The right side holds no K.")


def _from_first(j: int) -> list[str]:
    """Return U, V and W of the equation at position j, minus that at the first."""
    return [f"{column}[{j}] - {column}[1]" for column in ("N1", "N2", "b")]


def _cramer(w: Working, how: str, *rows: Any) -> None:
    """Add K1 and K2, from two rows of formulas for U, V and W."""
    u, v, right = (f"[{one}, {other}]" for one, other in zip(*rows, strict=True))
    w.step("U", u, f"{how} That leaves two equations without K3, each U K1 + V K2 = W.")
    w.step("V", v, "These multiply K2.")
    w.step("W", right, "These are the right sides.")
    columns = np.round([w["U"], w["V"], w["W"]], 13)  # or a zero would show its rounding error
    both = " and ".join(map("{:z.6g} K1 {:+z.6g} K2 = {:z.6g}".format, *columns))
    both = both.replace("K1 +", "K1 + ").replace("K1 -", "K1 - ").replace("-", "−")
    w.step("determinant", "U[1] * V[2] - V[1] * U[2]", f"Solve {both} by Cramer's rule.")
    w.step("K1", "(W[1] * V[2] - V[1] * W[2]) / determinant", "For K1, put W in place of U.")
    w.step("K2", "(U[1] * W[2] - W[1] * U[2]) / determinant", "For K2, put W in place of V.")


def _k3_from_first(w: Working) -> None:
    w.step("K3", "b[1] - N1[1] * K1 - N2[1] * K2", "The first position's equation gives K3.")


def _three_points(w: Working, _: Design) -> None:
    _columns(w)
    _cramer(w, "Subtract the first equation from the other two.", _from_first(2), _from_first(3))
    _k3_from_first(w)


def _least_squares(w: Working, _: Design) -> None:
    _give(w, n=len(w["theta"]))
    _columns(w)
    why = (
        "The sum of the squared residuals is least where the three normal equations hold: "
        "H11 K1 + H12 K2 + H13 K3 = r1, H12 K1 + H22 K2 + H23 K3 = r2, and "
        "H13 K1 + H23 K2 + n K3 = r3. Each H and r is a sum over the n positions."
    )
    w.step("H11", "sum(N1**2)", why)
    sums = {"H12": "N1 * N2", "H13": "N1", "H22": "N2**2", "H23": "N2"}
    for name, each in (sums | {"r1": "N1 * b", "r2": "N2 * b", "r3": "b"}).items():
        w.step(name, f"sum({each})")
    _cramer(
        w,
        "Take K3 from the third normal equation, and put it into the other two.",
        ("H11 - H13**2 / n", "H12 - H13 * H23 / n", "r1 - H13 * r3 / n"),
        ("H12 - H13 * H23 / n", "H22 - H23**2 / n", "r2 - H23 * r3 / n"),
    )
    w.step("K3", "(r3 - H13 * K1 - H23 * K2) / n", "The third normal equation gives K3.")


def _velocity(w: Working, design: Design) -> None:
    names = "omega_in", "alpha_in", "omega_out", "alpha_out"
    _give(w, **dict(zip(names, design.given_rates, strict=False)))
    w.step("m1", "omega_out / omega_in", "Remove time. By the chain rule, this is dφ/dθ.")
    why = "This is the second derivative of φ by θ, with the angles in radians."
    w.step("m2", "(alpha_out - m1 * alpha_in) / omega_in**2", why)
    _at_one_position(w)


def _third_order(w: Working, design: Design) -> None:
    _derivatives(w, task_of(design), [w["x"]] * 3)
    why = "For the second derivative of φ by θ, the scale factors must be in radians."
    w.step("m2", "radians(k_phi) / radians(k_theta)**2 * second_derivative", why)
    _at_one_position(w)


def _mixed_order(w: Working, design: Design) -> None:
    twice = _points(design)[1]  # the middle one of three is always the one that is repeated
    j = w["x"].index(twice) + 1
    _derivatives(w, task_of(design), [twice] * 2)
    _columns(w)
    how = (
        "Subtract the first position's equation from the second's. "
        f"Then differentiate the equation by θ, at position {j}."
    )
    slope = [each.format(theta=f"theta[{j}]", phi=f"phi[{j}]") for each in _SLOPE]
    _cramer(w, how, _from_first(2), slope)
    _k3_from_first(w)


def _derivatives(w: Working, task: Task, x: list[float]) -> None:
    """Give the derivatives of f that a repeated x asks for, and add m1."""
    width, height = np.ptp(task.x_range), np.ptp(task.y_range)
    differences, _ = divided_differences(task, x)
    found = [each * height * math.factorial(n) / width**n for n, each in enumerate(differences, 1)]
    _give(w, **dict(zip(("slope", "second_derivative"), found, strict=False)))
    why = f"The scale factors turn the slope of f at x = {x[0]:g} into dφ/dθ."
    w.step("m1", "k_phi / k_theta * slope", why)


def _at_one_position(w: Working) -> None:
    slope = [each.format(theta="theta", phi="phi") for each in _SLOPE]
    _cramer(w, f"Differentiate {_EQUATION}, by θ: once, and then again.", slope, _BEND)
    w.step("K3", "cos(phi - theta) - K1 * cos(phi) + K2 * cos(theta)", "The equation gives K3.")


def _size(w: Working, design: Design) -> None:
    """Add a1. A problem states one length, which is taken to be the one with the fewest figures."""
    lengths = design.linkage.lengths._asdict()
    figures = {link: len(f"{a:.11e}".split("e")[0].rstrip("0")) for link, a in lengths.items()}
    link = min(figures, key=figures.__getitem__)
    if link == "ground" or figures[link] > 8:
        _give(w, a1=lengths["ground"])
    else:
        _give(w, **{link: lengths[link]})
        w.step("a1", _GROUND_FROM[link], f"The Ks set the shape, and the {link} sets the size.")


def _substituted(design: Design, why: str) -> Working:
    """Return a working that takes the design's lengths as given, and finds their Ks."""
    w = _angles(
        design,
        "There is no hand method to show for this design. Only the linear ones are written out: "
        f"from two given start angles, they meet three conditions or fit by least squares. {why} "
        "So its lengths are taken as they are, and checked by substitution.",
    )
    a1, a2, a3, a4 = design.signed_lengths
    _give(w, a1=a1, a2=a2, a3=a3, a4=a4)
    w.step("K1", "a1 / a2", "K1 is the ground over the crank. Keep any minus sign.")
    w.step("K2", "a1 / a4", "K2 is the ground over the rocker.")
    w.step("K3", "(a1**2 + a2**2 - a3**2 + a4**2) / (2 * a2 * a4)", "K3 holds all four lengths.")
    if len(set(design.points)) < len(design.points):
        w.remarks.append("At a repeated x, this checks the value and none of the derivatives.")
    return w


def _judged(w: Working, design: Design) -> Working:
    """Add the checks that follow any method, and say what the linkage does when it is moved."""
    why = (
        "Check by substitution. The residual is the left side of Freudenstein's equation minus "
        "the right. It is zero where the linkage is exact, but it is not the error."
    )
    w.step("delta", "K1 * cos(phi) - K2 * cos(theta) + K3 - cos(phi - theta)", why)
    if "H11" in w:
        w.step("S", "sum(delta**2)", "No other Ks give a smaller sum, from these start angles.")
    why = "The equation holds on both branches. A position is on +1 if this, AB × QB, is positive."
    w.step("cross", "a4 * (a1 * sin(phi) - a2 * sin(phi - theta))", why)
    _assembly(w, design)
    _mounting(w, design)
    lengths = ", ".join(f"{k} {v:.6g}" for k, v in design.signed_lengths._asdict().items())
    w.remarks += [f"The lengths are: {lengths}.".replace("-", "−"), *_verdict(design)]
    return w.giving("[a1, a2, a3, a4]")


def _assembly(w: Working, design: Design) -> None:
    start, end = design.travel
    if start == end:
        return
    shift = _starts(design)[0] - design.input_start
    _give(w, theta_ends=np.unique(turning_points(start, end)) + shift)
    why = (
        "Check that it can be assembled. The diagonal AQ is longest and shortest at the ends of "
        "the crank's travel, or where the crank passes the line of the ground: at theta_ends."
    )
    w.step("d", "sqrt(a1**2 + a2**2 - 2 * a1 * a2 * cos(theta_ends))", why)
    why = "Coupler and rocker can be joined only while d lies between these two."
    w.step("reach", "[abs(a3 - abs(a4)), a3 + abs(a4)]", why)


def _mounting(w: Working, design: Design) -> None:
    for link, angle in compress([("crank", "theta"), ("rocker", "phi")], design.flipped):
        why = (
            f"The {link} is negative. It is an ordinary link, {getattr(design.linkage, link):.6g} "
            "long, mounted half a turn round on its shaft, so it really points this way."
        )
        way = "+" if np.min(w[angle]) < 180 else "-"
        w.step(f"{angle}_mounted", f"{angle} {way} 180", why, "°")


def _verdict(design: Design) -> list[str]:
    if design.defects:
        mounted = " Any crank angle below is that of the crank as mounted." * design.flipped[0]
        return [f"Report its defect along with the lengths.{mounted}", *design.defects]
    branch = "+1" if design.linkage.branch > 0 else "−1"
    where = "over the whole interval" if design.task else "at the given angles"
    return [
        f"On branch {branch} it has no defect. Its largest structural error {where} is "
        f"{round(design.max_error, 7):.3g}°, and its least transmission angle is "
        f"{design.min_transmission:.1f}° (verdict: {design.verdict})."
    ]
