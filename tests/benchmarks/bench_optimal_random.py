"""`optimal_synthesis` on random tasks and limits, against a much longer independent search.

It takes a few minutes. Set FOURBAR_SEEDS, as in 100:200, to try other problems.
"""

import os
import time
from statistics import median

import numpy as np

import fourbar as fb
from tests.benchmarks.long_search import long_search
from tests.random_tasks import measured, random_problem


def main():
    seeds = range(*map(int, os.environ.get("FOURBAR_SEEDS", "1000:1040").split(":")))
    counts = dict.fromkeys(["Better by over 1%", "Within 1%", "Worse by over 1%", "Both empty"], 0)
    better, level, worse, empty = counts
    ours, theirs = [], []
    for seed in seeds:
        task, options = random_problem(seed)
        start = time.process_time()
        solutions = fb.optimal_synthesis(task, **options)
        between = time.process_time()
        other, _ = long_search(task, **options)
        ours.append(between - start)
        theirs.append(time.process_time() - between)

        error = measured(solutions[0])[0] if solutions else np.inf
        if error == other == np.inf:
            counts[empty] += 1
        elif error > 1.01 * other + 1e-5:
            counts[worse] += 1
            print(f"Seed {seed}: {error:.4g}° against {other:.4g}° for {task}, {options}\n")
        else:
            counts[better if other > 1.01 * error + 1e-5 else level] += 1

    row = {"Tasks": len(seeds), **counts}
    row["Median CPU time"] = f"{median(ours):.2f} s against {median(theirs):.1f} s"
    for cells in (row, ["--:"] * len(row), row.values()):
        print("|", " | ".join(map(str, cells)), "|")
