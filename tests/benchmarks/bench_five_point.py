"""All five-point solutions, analysed and ranked, against a 100-start search for the same roots.

The search gets every advantage: an exact Jacobian, SciPy's quickest method, a linear solve for
its first K, and no analysis of what it finds. It is also timed with SciPy's default settings.
"""

import numpy as np
from scipy.optimize import least_squares

import fourbar as fb
from tests.benchmarks.timing import medians
from tests.multistart import equations, search

TASKS = [("x^1.5", (0, 1), 90, 90), ("log10(x)", (1, 10), 90, 60), ("exp(x)", (0, 1), 120, 100)]


def solve_and_analyse(task):
    return [(d.max_error, d.min_transmission, d.defects) for d in fb.precision_synthesis(task, 5)]


def default_search(p, q):
    misses, _ = equations(p, q)
    for guess in np.random.default_rng(0).uniform(-np.pi, np.pi, (100, 5)):
        least_squares(misses, guess)


def main():
    for arguments in TASKS:
        task = fb.Task(*arguments)
        x = fb.chebyshev_roots(task.x_range, 5)
        p, q = np.radians(task.input_turn(x)), np.radians(task.output_turn(x))
        ours = medians({"ours": lambda t=task: solve_and_analyse(t)}, repeats=10)["ours"]
        calls = {
            "tuned search": lambda p=p, q=q: search(p, q, 100),
            "default search": lambda p=p, q=q: default_search(p, q),
        }
        print(f"{task.formula.name}: {len(solve_and_analyse(task))} found in {ours * 1e3:.2f} ms")
        print(f"  the tuned search finds {len(search(p, q, 100))}")
        for name, seconds in medians(calls, rounds=3).items():
            print(f"  {name:15} {seconds * 1e3:6.0f} ms  {seconds / ours:5.0f} times as long")
