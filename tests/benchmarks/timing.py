"""Timing that treats its contestants alike."""

from statistics import median
from timeit import timeit


def medians(calls, rounds=21, repeats=1):
    """Return the median seconds for each named call. They take turns, to share any noise."""
    times = {name: [] for name in calls}
    for _ in range(rounds):
        for name, call in calls.items():
            times[name].append(timeit(call, number=repeats) / repeats)
    return {name: median(values) for name, values in times.items()}
