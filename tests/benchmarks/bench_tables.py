"""Time and memory of Task.from_table against the number of rows, and the time to refuse."""

import io
import time
import tracemalloc
from contextlib import suppress

import numpy as np
import openpyxl

import fourbar as fb

SIZES = (2_000, 20_000, 200_000)


def _table(kind, rows):
    x = np.linspace(1, 2, rows)
    y = np.log10(x) + np.random.default_rng(0).normal(0, 1e-4, rows)
    if kind == "csv":
        return "".join(f"{a:.7f},{b:.7f}\n" for a, b in zip(x, y, strict=True)).encode()
    if kind == "xlsx":
        book, buffer = openpyxl.Workbook(write_only=True), io.BytesIO()
        sheet = book.create_sheet()
        for row in zip(x.tolist(), y.tolist(), strict=True):
            sheet.append(row)
        book.save(buffer)
        return buffer.getvalue()
    return x, y


def _seconds(table, smoothing):
    start = time.process_time()
    fb.Task.from_table(table, 60, 60, smoothing=smoothing)
    return time.process_time() - start


def main():
    print(f"{'source':18}{'rows':>8}{'CPU s':>8}{'µs a row':>10}{'peak MB':>9}{'bytes a row':>13}")
    for kind, smoothing in (("arrays", False), ("arrays", True), ("csv", False), ("xlsx", False)):
        _seconds(_table(kind, 50), smoothing)  # the imports are not part of the cost
        for rows in SIZES:
            table = _table(kind, rows)
            seconds = _seconds(table, smoothing)
            tracemalloc.start()
            _seconds(table, smoothing)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            print(
                f"{kind + ', smoothed' * smoothing:18}{rows:8}{seconds:8.2f}"
                f"{seconds / rows * 1e6:10.1f}{peak / 1e6:9.1f}{peak / rows:13.0f}"
            )
    for kind in ("csv", "xlsx"):
        table, start = _table(kind, SIZES[-1] + 1), time.process_time()
        with suppress(fb.InputError):
            fb.Task.from_table(table, 60, 60)
            raise AssertionError("A table past the limit was read.")
        print(f"{kind}, one row too many: refused in {time.process_time() - start:.3f} s")
