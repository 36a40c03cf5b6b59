import numpy as np

from tests import geometry
from tests.course.functions import position, way


def motions(rng):
    if (found := position(rng)) is None:
        return None
    lengths, (theta,) = found
    a, b = geometry.pins(lengths, theta, rng.choice([1, -1]))
    beta, phi = np.angle([b - a, b - lengths[0]], deg=True)
    omega2, alpha2 = rng.uniform(-60, 60, 2) * (rng.random(2) > 0.15)
    return *lengths[1:], theta, beta, phi, omega2, alpha2


def by_a_matrix(a2, a3, a4, theta, beta, phi, omega2, alpha2):
    z2, z3, z4 = np.array([a2, a3, a4]) * way([theta, beta, phi])
    matrix = [[-z3.imag, z4.imag], [z3.real, -z4.real]]
    omega3, omega4 = np.linalg.solve(matrix, [omega2 * z2.imag, -omega2 * z2.real])
    known = (omega2**2 - 1j * alpha2) * z2 + omega3**2 * z3 - omega4**2 * z4
    return np.linalg.solve(matrix, [known.real, known.imag])


def by_the_quotient_rule(a2, a3, a4, theta, beta, phi, omega2, alpha2):
    t, b, f = np.radians([theta, beta, phi])
    ratios = a2 * np.sin([t - f, t - b]) / np.sin(f - b) / [a3, a4]
    m3, m4 = ratios
    tops = a2 * np.cos([t - f, t - b]) * [1 - m4, 1 - m3] / [a3, a4]
    slopes = (tops - ratios * np.cos(f - b) * (m4 - m3)) / np.sin(f - b)
    return ratios * alpha2 + slopes * omega2**2


def points(rng):
    a2, distance = rng.uniform(0.1, 20, 2)
    return (
        a2,
        *rng.uniform(-360, 720, 2),
        *rng.uniform(-30, 30, 2),
        distance,
        rng.uniform(-180, 180),
    )


def by_cross_products(a2, theta, beta, omega2, omega3, distance, angle):
    crank, arm = a2 * way(theta), distance * way(beta) * way(angle)
    of_pin = np.cross([0, 0, omega2], [crank.real, crank.imag, 0])
    return (of_pin + np.cross([0, 0, omega3], [arm.real, arm.imag, 0]))[:2]


def by_a_small_step(a2, theta, beta, omega2, omega3, distance, angle):
    time = np.degrees([-1e-6, 1e-6])
    places = a2 * way(theta + omega2 * time) + distance * way(beta + angle + omega3 * time)
    velocity = (places[1] - places[0]) / 2e-6
    return velocity.real, velocity.imag


QUESTIONS = {
    2: (motions, by_a_matrix, by_the_quotient_rule),
    3: (points, by_cross_products, by_a_small_step),
}
