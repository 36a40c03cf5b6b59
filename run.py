"""Set up the course in .venv, then run one of its jobs. Needs only Python 3.11 or later.

python run.py lab [OPTIONS]     open the lessons; options go to JupyterLab
python run.py test              lint, check types, run the tests and every notebook
python run.py refresh [FILES]   run the notebooks again, and store clean outputs
python run.py site [FOLDER]     build the lessons as a static site, in site/
python run.py benchmark [NAMES] measure speed
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
STAMP = VENV / "installed.txt"  # written last, so an install that was cut short has none
FIRST = "notebooks/00_start_here.ipynb"
ADDRESS = f"/lab/tree/{FIRST}"  # printed, for a student whose browser does not open by itself

# Each job: the extras that it needs, and its commands. Further arguments go to the last.
JOBS = {
    "lab": ("", [f"jupyterlab {FIRST} --ServerApp.root_dir=. --LabApp.default_url={ADDRESS}"]),
    "test": (
        "dev instructor site",
        [
            "ruff check .",
            "ruff format --check .",
            "mypy",
            "pytest -n 2 --dist loadfile --no-loadscope-reorder"  # the slow browser tests first
            " --nbval tests docs README.md notebooks solutions",
        ],
    ),
    "refresh": ("dev instructor", ["tools.refresh"]),
    "site": ("site", ["tools.website"]),
    "benchmark": ("dev instructor benchmark", ["tests.benchmarks"]),
}


def call(*command: object, quiet: bool = False) -> int:
    """Run a command in the course's folder, as if .venv were active."""
    path = f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}"
    environment = {**os.environ, "PATH": path, "VIRTUAL_ENV": str(VENV)}
    hide = subprocess.DEVNULL if quiet else None
    words = [str(word) for word in command]
    try:
        return subprocess.call(words, cwd=ROOT, env=environment, stdout=hide, stderr=hide)
    except OSError:
        return 1


def set_up(extras: "set[str]") -> None:
    """Install whatever is missing. With nothing missing, this needs no network."""
    pins = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    version = hashlib.sha256(pins).hexdigest()
    place, *stamp = (STAMP.read_text("utf-8") if STAMP.exists() else "").split("\n")
    works = place == str(ROOT) and call(PYTHON, "-c", "", quiet=True) == 0
    if works and {version, *extras} <= set(stamp):
        return
    STAMP.unlink(missing_ok=True)
    if not works:  # cut short, moved or broken: pip takes a half-written package for a whole one
        print("Making the environment in .venv ...", flush=True)
        shutil.rmtree(VENV, ignore_errors=True)
        if call(sys.executable, "-m", "venv", VENV):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
    print("Installing the packages. This takes a few minutes, once.", flush=True)
    wanted = sorted({*extras, *stamp[1:]})
    target = f".[{','.join(wanted)}]" if wanted else "."
    status = call(PYTHON, "-m", "pip", "install", "-c", "constraints.txt", "-e", target)
    if status == 0:
        STAMP.write_text("\n".join([str(ROOT), version, *wanted]), "utf-8")
        return
    if status == 1 and works:  # pip gave up in good order, so what worked before still does
        STAMP.write_text("\n".join([place, *stamp]), "utf-8")
    sys.exit("The install did not finish. Check the network, then run the same command again.")


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an old Python meets first
        sys.exit(f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if not arguments or arguments[0] not in JOBS:
        print(__doc__)
        return 0 if arguments in ([], ["-h"], ["--help"]) else 2
    extras, lines = JOBS[arguments[0]]
    set_up(set(extras.split()))
    commands = [line.split() for line in lines]
    commands[-1] += arguments[1:]
    if arguments[0] == "lab":
        signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for JupyterLab to answer
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            commands[-1].append("--allow-root")
    for command in commands:
        if status := call(PYTHON, "-m", *command):
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the same command to start again.")
