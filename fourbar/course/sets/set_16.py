"""Links as complex numbers. A working holds real numbers, so it takes each equation's parts."""

import math
from dataclasses import replace

from fourbar.course.dice import Dice
from fourbar.course.questions import Given, function, value
from fourbar.course.sets import _inputs
from fourbar.course.sets._inputs import QUADRANTS, SIGNS
from fourbar.course.specification import specification
from fourbar.course.trials import Arguments, each
from fourbar.display.figures import machines
from fourbar.linkage import Linkage
from fourbar.working import Working


def _angles(linkage: Linkage, theta: float, decimals: int) -> tuple[float, float]:
    """Return β and φ, rounded."""
    beta, phi = linkage.coupler_angle(theta), linkage.output_angle(theta)
    return round(beta, decimals), round(phi, decimals)


def _moving(dice: Dice) -> Given | None:
    """Return a position in which coupler and rocker, of unlike lengths, turn at unlike speeds."""
    a1, a2, a3, a4 = dice.several((80, 140), (25, 50), (60, 140), (60, 120), step=5)
    linkage, theta = Linkage(a1, a2, a3, a4), dice.between(20, 340, 5)
    if abs(a3 - a4) < 10 or not linkage.transmission_angle(theta) > 30:
        return None
    omega3, omega4, *_ = linkage.rates(theta)
    if min(abs(omega3), abs(omega4)) < 0.15 or abs(abs(omega3) - abs(omega4)) < 0.03:
        return None
    beta, phi = _angles(linkage, theta, 2)
    omega2 = dice.pick(SIGNS) * dice.between(8, 20)
    return Given(lengths=(a1, a2, a3, a4), theta=theta, beta=beta, phi=phi, omega2=omega2)


def _with_velocities(w: Working) -> Working:
    why = "Divide ω2 Z2 + ω3 Z3 − ω4 Z4 = 0 by Z4. The imaginary part then holds no ω4."
    w.step("omega3", "a2 * omega2 * sin(theta - phi) / (a3 * sin(phi - beta))", why, "rad/s")
    why = "Divide it by Z3, and the imaginary part holds no ω3."
    w.step("omega4", "a2 * omega2 * sin(theta - beta) / (a4 * sin(phi - beta))", why, "rad/s")
    return w


def _velocities(g: Given) -> Working:
    _, a2, a3, a4 = g.lengths
    names = "Here a2, a3 and a4 are the last three `lengths`: crank, coupler and rocker."
    w = Working(names, a2=a2, a3=a3, a4=a4, theta=g.theta, beta=g.beta, phi=g.phi, omega2=g.omega2)
    why = "With no friction, power in is power out. So the torques are inversely as the speeds."
    _with_velocities(w).step("advantage", "abs(omega2 / omega4)", why)
    return w.giving("[omega3, omega4, advantage]")


def _driven(dice: Dice, quadrant: int, branch: int, way: int) -> Arguments | None:
    """Return a position, and a crank that turns this `way`, or is just starting if that is 0."""
    if (position := _inputs.position(dice, quadrant=quadrant)) is None:
        return None
    (a1, a2, a3, a4), theta, _ = position
    beta, phi = _angles(Linkage(a1, a2, a3, a4, branch), theta, 1)
    alpha2 = (-1) ** quadrant * dice.between(5, 60)
    return a2, a3, a4, theta, beta, phi, way * dice.between(2, 20, 0.5), alpha2


def _steady(dice: Dice, quadrant: int, branch: int) -> Arguments | None:
    arguments = _driven(dice, quadrant, branch, dice.pick(SIGNS))
    return arguments and (*arguments[:-1], 0)


def _accelerations(*arguments: float) -> Working:
    names = ("a2", "a3", "a4", "theta", "beta", "phi", "omega2", "alpha2")
    w = _with_velocities(Working(**dict(zip(names, arguments, strict=True))))
    why = "Each link has a normal acceleration, which points back along it. This is the crank's."
    w.step("normal2", "a2 * omega2**2", why)
    w.step("normal3", "a3 * omega3**2", "This is the size of the coupler's.")
    w.step("normal4", "a4 * omega4**2", "This is the size of the rocker's.")
    w.step("tangential2", "a2 * alpha2", "Only the crank's tangential acceleration is known.")
    w.step(
        "x",
        "tangential2 * cos(theta) - normal2 * sin(theta) - normal3 * sin(beta)"
        " + normal4 * sin(phi)",
        "The known term is α2 Z2 + i (ω2² Z2 + ω3² Z3 − ω4² Z4). This is its real part.",
    )
    w.step(
        "y",
        "tangential2 * sin(theta) + normal2 * cos(theta) + normal3 * cos(beta)"
        " - normal4 * cos(phi)",
        "This is its imaginary part.",
    )
    why = "Divide known + α3 Z3 − α4 Z4 = 0 by Z4, and take the imaginary part."
    w.step("alpha3", "(y * cos(phi) - x * sin(phi)) / (a3 * sin(phi - beta))", why, "rad/s²")
    why = "Divide it by Z3, and do the same."
    w.step("alpha4", "(y * cos(beta) - x * sin(beta)) / (a4 * sin(phi - beta))", why, "rad/s²")
    return w.giving("[alpha3, alpha4]")


def _carried(dice: Dice, quadrant: int, way: int, side: int) -> Arguments:
    """Return a point on this `side` of the line AB, or on that line if it is 0."""
    a2, distance = dice.several((1, 6), (1, 12), step=0.5)
    theta, beta = _inputs.angle(dice, quadrant), _inputs.angle(dice)
    omega2, omega3 = way * dice.between(11, 20), dice.pick(SIGNS) * dice.between(2, 10)
    return a2, theta, beta, omega2, omega3, distance, side * dice.between(10, 170, 5)


def _point_velocity(*arguments: float) -> Working:
    names = ("a2", "theta", "beta", "omega2", "omega3", "distance", "angle")
    w = Working(**dict(zip(names, arguments, strict=True)))
    why = "The crank pin A moves at i ω2 times the crank. This is the real part."
    w.step("vx_A", "-a2 * omega2 * sin(theta)", why)
    w.step("vy_A", "a2 * omega2 * cos(theta)", "This is the imaginary part.")
    why = "The arm from A to the point is fixed in the coupler. Find its direction from +x."
    w.step("direction", "beta + angle", why, "°")
    why = "The arm turns with the coupler, so add i ω3 times the arm. This is the real part."
    w.step("vx", "vx_A - distance * omega3 * sin(direction)", why)
    w.step("vy", "vy_A + distance * omega3 * cos(direction)", "This is the imaginary part.")
    return w.giving("[vx, vy]")


def _stretched(*arguments: float) -> list[float]:
    """Return what the function gives as it is handed out, with `angle` in a real exponent."""
    *motion, distance, angle = arguments
    return list(_point_velocity(*motion, distance * math.exp(math.radians(angle)), 0).answer)


def _throttle(dice: Dice) -> Given:
    """Return turns that are off the lesson's grid of choices, so that only γ = 0 is singular."""
    step = dice.between(45, 55, 5)
    return Given(
        input_turns=(0, step, 2 * step),
        output_turns=(0, *dice.several((14, 18), (52, 58), step=2)),
        max_error=0.1,
        min_transmission=45,
        max_link_ratio=4,
    )


_SKETCH = "A sketch: the lengths and the start angles are yours to find."
DRAWINGS = {4: lambda given: replace(machines.throttle(given), caption=[_SKETCH])}

_BY_A4 = {"omega3": "a2 * omega2 * sin(theta - phi) / (a4 * sin(phi - beta))"}
_BY_A3 = {"omega4": "a2 * omega2 * sin(theta - beta) / (a3 * sin(phi - beta))"}
_NO_NORMAL = {"normal3": "0", "normal4": "0"}

QUESTIONS = {
    1: value(
        _moving,
        _velocities,
        {
            "ω3 and ω4 are right. The advantage is the crank's speed over the rocker's.": (
                {"advantage": "abs(omega4 / omega2)"}
            ),
            "ω3 and ω4 are right. The advantage compares torques, so no length comes into it.": [
                {"advantage": f"abs(omega2 / omega4) * {arms}"} for arms in ("a2 / a4", "a4 / a2")
            ],
        },
        0.01,
        also={
            "The sine of φ − β belongs below the line. Put brackets round the whole divisor.": {
                "omega3": "a2 * omega2 * sin(theta - phi) / a3 * sin(phi - beta)",
                "omega4": "a2 * omega2 * sin(theta - beta) / a4 * sin(phi - beta)",
            },
            "Divide by the link's own length: the coupler's for ω3, and the rocker's for ω4.": (
                [_BY_A4, _BY_A3, _BY_A4 | _BY_A3]
            ),
            "Those are for a crank at 1 rad/s. Multiply both angular velocities by your ω2.": (
                {"answer": "[omega3 / omega2, omega4 / omega2, advantage]"}
            ),
        },
    ),
    2: function(
        [
            *each(_driven, quadrant=QUADRANTS, branch=SIGNS, way=[1, -1, 0]),
            *each(_steady, quadrant=[-1, 4], branch=SIGNS),
        ],
        _accelerations,
        {
            "It is right only for a crank at a steady speed. α2 has a term too.": {
                "tangential2": "0"
            },
            "The terms in ω² are missing. A link's tip accelerates even at a steady speed.": (
                _NO_NORMAL | {"normal2": "0"}
            ),
            "The coupler and the rocker turn too, so each has a term in ω².": _NO_NORMAL,
            "Every term in ω² has the wrong sign. Differentiating twice brings i², which is −1.": (
                {f"normal{n}": f"-a{n} * omega{n}**2" for n in (2, 3, 4)}
            ),
            "Those are the angular velocities. Differentiate the loop once more.": (
                {"answer": "[omega3, omega4]"}
            ),
        },
    ),
    3: function(
        each(_carried, quadrant=range(-1, 5), way=SIGNS, side=[1, -1, 0]),
        _point_velocity,
        {
            "`angle` stretches the arm, and does not turn it. Only an imaginary exponent turns.": (
                _stretched
            ),
            "The arm turns with the coupler, and not with the crank.": {
                "vx": "vx_A - distance * omega2 * sin(direction)",
                "vy": "vy_A + distance * omega2 * cos(direction)",
            },
            "That is the velocity relative to the crank pin. Add the pin's own.": (
                {"vx_A": "0", "vy_A": "0"}
            ),
            "The arm's share has the wrong sign. The arm runs from A to the point, and is added.": (
                {"direction": "beta + angle + 180"}
            ),
            "The velocity is a quarter turn out. Differentiating brings a factor of i.": (
                {"answer": "[vy, -vx]"}
            ),
            "`angle` is in degrees, like β. Both have to be turned into radians.": (
                {"direction": "beta + degrees(angle)"}
            ),
        },
        otherwise="No single common slip explains it. Print the arm's length and its direction.",
    ),
    4: specification(_throttle),
}
