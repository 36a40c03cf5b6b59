"""One three-point solve, against pylinkage on the same three pairs of angles."""

import numpy as np
from pylinkage.synthesis import function_generation

import fourbar as fb
from tests.benchmarks.timing import medians


def main():
    task = fb.Task("log10(x)", (1, 2), 60, 60)
    x = fb.chebyshev_roots(task.x_range, 3)
    theta, phi = (90 + task.input_turn(x)).tolist(), (15 + task.output_turn(x)).tolist()
    pairs = [tuple(pair) for pair in np.radians([theta, phi]).T.tolist()]
    calls = {
        "pylinkage": lambda: function_generation(pairs, require_grashof=False),
        "position_synthesis": lambda: fb.position_synthesis(theta, phi),
        "precision_synthesis": lambda: fb.precision_synthesis(
            task, 3, input_start=90, output_start=15
        ),
    }
    theirs = calls["pylinkage"]().raw_solutions[0].coupler_length
    assert np.isclose(theirs, calls["precision_synthesis"]()[0].linkage.coupler)
    times = medians(calls, repeats=200)
    for name, seconds in times.items():
        print(f"{name:20} {seconds * 1e6:5.0f} µs  {seconds / times['pylinkage']:.2f} of pylinkage")
