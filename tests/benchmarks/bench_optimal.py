"""`optimal_synthesis` against SciPy's differential evolution, on the 17 reference tasks."""

import time
import tracemalloc
from statistics import median

import numpy as np
import psutil
from scipy.optimize import differential_evolution

import fourbar as fb
from fourbar.linkage import rocker_angle, wrap
from tests.geometry import reference
from tests.random_tasks import measured

ROUNDS = 3
ANGLE, RATIO = 25, 12


def evolution(task, seed):
    """The baseline: vectorised, default settings, no polish, 101 samples, once for each branch."""
    x = task.grid(101)[:, None]
    p, q = task.input_turn(x), task.output_turn(x)

    def cost(z, branch):
        a2, a3, a4 = np.exp(z[:3])
        theta = z[3] + p
        error = abs(wrap(rocker_angle((1, a2, a3, a4), theta, branch) - z[4] - q)).max(axis=0)
        cosine = (a3**2 + a4**2 - 1 - a2**2 + 2 * a2 * np.cos(np.radians(theta))) / (2 * a3 * a4)
        excess = np.maximum(abs(cosine).max(axis=0) - np.cos(np.radians(ANGLE)), 0)
        spread = np.maximum(z[:3].max(axis=0), 0) - np.minimum(z[:3].min(axis=0), 0)
        excess += np.maximum(spread - np.log(RATIO), 0)
        return np.nan_to_num(error, nan=180) + 1000 * excess

    bounds = [(-np.log(RATIO), np.log(RATIO))] * 3 + [(0, 360)] * 2
    options = {"vectorized": True, "updating": "deferred", "polish": False, "seed": seed}
    runs = {way: differential_evolution(cost, bounds, (way,), **options) for way in (1, -1)}
    branch = min(runs, key=lambda way: runs[way].fun)
    z = runs[branch].x
    return fb.Design(fb.Linkage(1, *np.exp(z[:3]), branch), *z[3:], task)


METHODS = {
    "optimal_synthesis": lambda task, seed: fb.optimal_synthesis(task)[0],
    "differential_evolution": evolution,
}


def allocated(method, task):
    """Return the most memory that one call holds at a time, in MB."""
    tracemalloc.start()
    method(task, 0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    cases = [(fb.Task(**case["task"]), case["max_error"]) for case in reference("best_known.json")]
    memory = {name: allocated(method, cases[0][0]) for name, method in METHODS.items()}
    times, ratios = ({name: [] for name in METHODS} for _ in range(2))
    for seed in range(ROUNDS):
        for task, best_known in cases:
            for name, method in METHODS.items():  # they take turns, to share any noise
                start = time.perf_counter()
                design = method(task, seed)
                times[name].append(time.perf_counter() - start)
                error, angle, ratio = measured(design)
                inside = angle > ANGLE - 0.01 and ratio < RATIO + 0.01  # penalties are not exact
                ratios[name].append(error / best_known if inside else np.inf)

    baseline = median(times["differential_evolution"])
    print(
        "| Method | Median time | Time ratio | Within 1% of best known "
        "| Error ÷ best known, median | Worst | Peak allocation |\n|:--" + "|--:" * 6 + "|"
    )
    for name, found in ratios.items():
        seconds, close = median(times[name]), sum(ratio <= 1.01 for ratio in found)
        print(
            f"| `{name}` | {seconds:.2f} s | {seconds / baseline:.2f} | {close} of {len(found)} "
            f"| {median(found):.3f} | {max(found):.3f} | {memory[name]:.1f} MB |"
        )
    print(
        f"\nThe whole process, with its imports: {psutil.Process().memory_info().rss / 1e6:.0f} MB."
    )
