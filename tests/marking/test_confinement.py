"""What a kernel can reach. Every file, socket and process aimed at is the test's own."""

import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from threading import Event

import pytest

from fourbar.marking.running import confinement
from fourbar.marking.running.kernel import OUT_OF_SPACE, Desk, Kernel, Launcher, Limits
from fourbar.marking.running.sweep import guarded
from tests.marking.classes import grade, handed_in, marks, write_folder, write_set
from tests.marking.test_running import holds, results

pytestmark = pytest.mark.skipif(bool(confinement.why_unconfined()), reason="cannot confine here")
ROOT = Path(__file__).resolve().parents[2]


@contextmanager
def kernels(private):
    with (
        guarded() as scratch,
        closing(Launcher(scratch, private)) as launcher,
        ExitStack() as stack,
    ):
        limits, desk = Limits(60, 2000, Event(), launcher), Desk("ann", "set", {"mine.txt": b"1"})
        yield lambda: stack.enter_context(closing(Kernel(desk, limits)))


@pytest.fixture(scope="module")
def confined():
    with kernels([]) as start:
        yield start


@pytest.fixture(scope="module")
def free():
    with kernels(None) as start:
        yield start()


@pytest.fixture
def stopped(confined, free):
    """Assert that some code is refused, and that only the confinement refuses it."""

    def check(code):
        code = f"import os, resource, socket, subprocess\n{code}"
        error = confined().run(code).error
        assert error and error.ename in ("PermissionError", "OSError", "CalledProcessError"), error
        assert not free.run(code).error

    return check


@pytest.mark.parametrize(
    "code",
    [
        "open(path).read()",
        "open(path, 'a')",
        "open(path + '.new', 'w')",
        "os.truncate(path, 0)",
        "os.remove(path)",
        "os.listdir(os.path.dirname(path))",
        "os.symlink(path, 'link')",
        "subprocess.run(['cat', path], check=True)",
    ],
)
def test_the_instructors_files_are_out_of_reach(stopped, tmp_path, code):
    (tmp_path / "marks").write_text("9")
    stopped(f"path = {str(tmp_path / 'marks')!r}\n{code}")


def test_a_files_mode_and_time_cannot_be_changed(confined, tmp_path):
    before = tmp_path.stat()
    confined().run(
        f"import os\nos.chmod({str(tmp_path)!r}, 0)\nos.utime({str(tmp_path)!r}, (0, 0))"
    )
    assert (tmp_path.stat().st_mode, tmp_path.stat().st_mtime) == (before.st_mode, before.st_mtime)


@pytest.mark.parametrize("pattern", ["solutions/05*/*.ipynb", "tests/marking/honest.py"])
def test_the_repository_around_the_package_is_closed(stopped, pattern):
    stopped(f"open({str(next(ROOT.glob(pattern)))!r})")


def test_a_classmates_folder_is_closed(confined, stopped):
    stopped(f"open({str(confined().folder / 'mine.txt')!r})")


@pytest.fixture
def bystander():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE, env={}) as one:
        yield one.pid
        one.kill()


@pytest.mark.parametrize(
    ("code", "version"),
    [
        ("open('/proc/{}/environ')", 1),
        ("open('/proc/{}/mem', 'rb')", 1),
        ("os.readlink('/proc/{}/fd/0')", 1),
        ("resource.prlimit({}, resource.RLIMIT_CORE, (0, 0))", 1),
        ("os.kill({}, 0)", 6),
    ],
)
def test_other_processes_are_out_of_reach(stopped, bystander, code, version):
    if confinement._landlock_version() < version:
        pytest.skip("this Linux is too old to stop it")
    stopped(code.format(bystander))


@pytest.mark.parametrize(
    "kind", [socket.SOCK_STREAM, socket.SOCK_DGRAM], ids=["stream", "datagram"]
)
@pytest.mark.parametrize("place", ["loopback", "file", "abstract"])
def test_no_socket_can_be_reached(stopped, tmp_path_factory, place, kind):
    path = str(tmp_path_factory.mktemp("s") / "s")
    family = socket.AF_INET if place == "loopback" else socket.AF_UNIX
    with socket.socket(family, kind) as listener:
        listener.bind({"loopback": ("127.0.0.1", 0), "file": path, "abstract": "\0" + path}[place])
        action = "sendto(b'x', "
        if kind == socket.SOCK_STREAM:
            listener.listen()
            action = "connect("
        stopped(f"socket.socket({family:d}, {kind:d}).{action}{listener.getsockname()!r})")


def test_the_environment_is_clean(monkeypatch):
    monkeypatch.setenv("MOCK_SETTING", "1")
    code = "import os\nprint(os.environ, open('/proc/self/environ').read())"
    with kernels([]) as start:
        text = start().run(code).outputs[0].text
    assert "NBGRADER_EXECUTION" in text and "MOCK_SETTING" not in text


@pytest.mark.parametrize(
    "code",
    [
        "with open('big', 'wb') as file:\n    for _ in range(150): file.write(bytes(10**6))",
        "for n in range(150): open(f'{n}', 'wb').write(bytes(10**6))",
        "for n in range(30_000): open(f'{n}', 'wb').close()",
        "import tempfile\nheld = [tempfile.TemporaryFile() for _ in range(3)]\n"
        "for file in held: file.write(bytes(5 * 10**7))",
    ],
    ids=["one", "several", "empty", "nameless"],
)
def test_the_disk_cannot_be_filled(confined, code):
    kernel = confined()
    assert kernel.run(code).stopped == OUT_OF_SPACE
    assert not kernel.folder.exists()


def test_honest_work_is_not_hindered_or_reported(confined):
    outcome = confined().run("""
import asyncio, getpass, mimetypes, os, platform, shutil, subprocess, sys, tempfile, zoneinfo
import importlib.metadata, matplotlib.pyplot as plt, numpy as np, scipy.optimize, sympy
import fourbar as fb
os.mkdir('out'); shutil.copy2('mine.txt', 'out'); os.rename('out/mine.txt', 'out/kept.txt')
plt.plot([1, 2]); plt.title('$x^2$'); plt.savefig('out/plot.png')
np.save(tempfile.mkdtemp() + '/a', np.zeros(10**6))
mimetypes.guess_type('a.png'), platform.platform(), importlib.metadata.entry_points()
subprocess.run([sys.executable, '-c', 'import numpy'], check=True)
display(fb.Linkage(4, 2, 4.5, 3))
""")
    assert (outcome.error, outcome.refused, outcome.stopped) == (None, "", "")


def test_a_refused_read_is_held_even_if_caught_and_among_the_packages(tmp_path, monkeypatch):
    packages = tmp_path / "packages"
    tiny = write_set(packages / "course files")
    (packages / "work").mkdir()
    (packages / "work/marks.csv").write_text("9")
    (packages / "installed.py").write_text("area = 12")
    paths = [str(packages), *filter(None, [os.environ.get("PYTHONPATH")])]
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(paths))
    peek = "try: area = 12 * bool(open({!r}).read())\nexcept OSError: area = 0"
    answers = {
        "source": peek.format(str(tiny.folder / tiny.notebook)),
        "work": peek.format(str(packages / "work/marks.csv")),
        "absent": peek.format(str(tmp_path / "absent")),
        "honest": "from installed import area",
    }
    notebooks = {name: handed_in(tiny, "ann", a3=code) for name, code in answers.items()}
    found = results(tiny, notebooks, "ann", private=[packages / "work"])
    assert {name: (result.scores["q3"], holds(result)) for name, result in found.items()} == {
        "source": (0, ["check"]),
        "work": (0, ["check"]),
        "absent": (0, []),
        "honest": (4, []),
    }
    assert results(tiny, notebooks, "ann", confined=False)["source"].scores["q3"] == 4


def test_no_privilege_is_needed(tmp_path):
    """Under root, this becomes an ordinary user first."""
    code = """
import json, os, pathlib, resource, tempfile
from fourbar.marking.running.confinement import confine
if os.geteuid() == 0:
    os.setuid(65534)
    sys.path.clear()  # they may be in root's home
other = tempfile.NamedTemporaryFile(dir='/tmp')
with other, tempfile.TemporaryDirectory(dir='/tmp') as own:
    if not os.fork():
        confine(pathlib.Path(own), [])
        pathlib.Path(own, 'mine').write_text('1')
        try:
            open(other.name)
        except PermissionError:
            print(json.dumps(os.listdir(own)), flush=True)
        os._exit(0)
    os.wait()
"""
    printed = subprocess.check_output([sys.executable, "-c", f"import sys{code}"], cwd=ROOT)
    assert json.loads(printed) == ["mine"]


def test_the_command_closes_its_work_folder_and_the_export(tmp_path, monkeypatch):
    tiny = write_set(tmp_path / "source")
    paths = [str(tmp_path), *filter(None, [os.environ.get("PYTHONPATH")])]
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(paths))
    (tmp_path / "open.txt").touch()
    targets = {"ann": "in/ann.ipynb", "bob": "out/nbgrader_config.py", "cyd": "open.txt"}
    files = {
        f"{name}.ipynb": handed_in(tiny, name, a3=f"area = open({str(tmp_path / path)!r}) and 12")
        for name, path in targets.items()
    }
    assert grade(tmp_path, write_folder(tmp_path / "in", files)) == 0
    first = marks(tmp_path)
    assert grade(tmp_path, "--force") == 0  # which does not name the export
    assert (rows := marks(tmp_path)) == first
    assert [(rows[name]["q3"], "refused" in rows[name]["notes"]) for name in targets] == [
        ("0", True),
        ("0", True),
        ("4", False),
    ]


def test_multiprocessing_is_named_as_the_cause(tiny):
    code = "import multiprocessing\nwith multiprocessing.Pool(1) as p: area = p.apply(abs, [12])"
    result = results(tiny, {"ann": handed_in(tiny, "ann", a3=code)})["ann"]
    assert holds(result) == ["check"] and "multiprocessing cannot" in str(result.remarks)
