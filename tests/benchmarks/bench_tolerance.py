"""Time and memory of the Monte Carlo over a whole travel, as the batch grows."""

import time
import tracemalloc

import fourbar as fb
from fourbar.tolerance import monte_carlo


def main():
    task = fb.Task("log10(x)", (1, 2), 60, 60)
    design = fb.precision_synthesis(task, 3, input_start=90, output_start=15)[0]
    for builds in (1_000, 10_000, 90_000):
        tracemalloc.start()
        start = time.process_time()
        monte_carlo(design, builds=builds)
        seconds, (_, peak) = time.process_time() - start, tracemalloc.get_traced_memory()
        tracemalloc.stop()
        print(f"{builds} builds at 201 angles: {seconds:.2f} s of CPU, {peak / 1e6:.0f} MB")
