"""Run the benchmarks named on the command line, or all: each is a bench_NAME.py with a main()."""

import importlib
import os
import platform
import sys
from pathlib import Path

known = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)
if unknown := set(sys.argv[1:]) - set(known):
    sys.exit(f"There is no benchmark {', '.join(unknown)}. Choose from: {', '.join(known)}.")
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
for name in sys.argv[1:] or known:
    print(f"\n## {name}", flush=True)
    importlib.import_module(f"tests.benchmarks.bench_{name}").main()
