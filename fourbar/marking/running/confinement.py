"""Shut a process, and all that it starts, into one folder. This needs Linux, but no privilege.

Landlock decides which files can be opened, and which processes signalled or traced. A seccomp
filter covers what Landlock leaves out: sockets, and the modes and times of files.
"""

import ctypes
import errno
import os
import platform
import struct
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

MOST_WRITTEN = 100_000_000  # bytes that a notebook may add to its folder
_PYTHON = ("bin", "lib", "lib64", "pyvenv.cfg")
_SYSTEM = """
    /bin /lib /lib64 /usr/bin /usr/lib /usr/lib64 /usr/share /usr/local/lib /usr/local/share
    /nix/store /etc/ld.so.cache /etc/localtime /etc/mime.types /etc/fonts /dev/zero /dev/urandom
    /proc/self /proc/cpuinfo /proc/meminfo /proc/stat /sys/devices/system/cpu
"""

# From linux/landlock.h.
_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_EXECUTE, _WRITE, _READ, _LIST, _TRUNCATE = 1, 2, 4, 8, 1 << 14
_MAKE_SPECIAL = 1 << 6 | 1 << 10 | 1 << 11 | 1 << 12  # devices, pipes and symbolic links
_RIGHTS_BY_VERSION = {1: 13, 2: 14, 3: 15, 4: 15}  # later versions have at least 16

# A call's number on each machine; None where there is no such call.
_MACHINES = {"x86_64": 0xC000003E, "aarch64": 0xC00000B7}
_SOCKET, _SOCKETPAIR, _PRLIMIT = (41, 198), (53, 199), (302, 261)
_REFUSED = {
    "connect": (42, 203),  # the kernel only listens, for the grader
    "io_uring_setup": (425, 425),  # a second way to make any call
    "truncate": (76, 45),
    # These hold space that is not counted, or reach what the user's other processes share.
    "fallocate": (285, 47),
    "memfd_create": (319, 279),
    "shmget": (29, 194),
    "shmat": (30, 196),
    "msgget": (68, 186),
    "semget": (64, 190),
    "add_key": (248, 217),
    "keyctl": (250, 219),
}
# These succeed and do nothing, as honest code makes them: to copy a file, for one.
_IGNORED = {
    "chmod": (90, None),
    "fchmod": (91, 52),
    "fchmodat": (268, 53),
    "fchmodat2": (452, 452),
    "chown": (92, None),
    "fchown": (93, 55),
    "lchown": (94, None),
    "fchownat": (260, 54),
    "utime": (132, None),
    "utimes": (235, None),
    "futimesat": (261, None),
    "utimensat": (280, 88),
    "setxattr": (188, 5),
    "lsetxattr": (189, 6),
    "setxattrat": (463, 463),
    "removexattr": (197, 14),
    "lremovexattr": (198, 15),
    "removexattrat": (466, 466),
    "setpgid": (109, 154),  # so that one signal ends all of a notebook's processes
    "setsid": (112, 157),
}


def _call(function: str, *arguments: int | bytes | ctypes.Array) -> int:
    words = [ctypes.c_long(each) if isinstance(each, int) else each for each in arguments]
    result = getattr(ctypes.CDLL(None, use_errno=True), function)(*words)
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


def _landlock_version() -> int:
    return _call("syscall", _CREATE_RULESET, 0, 0, 1)


def why_unconfined() -> str:
    """Return why this system cannot confine kernels, or '' if it can."""
    if sys.platform != "linux" or platform.machine() not in _MACHINES or sys.maxsize < 2**32:
        return "Notebooks can be confined only on 64-bit Linux, on x86 or ARM."
    try:
        _landlock_version()
    except OSError as error:
        return f"Confining needs Landlock, from Linux 5.13, and here it is off ({error.strerror})."
    return ""


def _around(path: Path, private: list[Path]) -> Iterator[tuple[Path, int]]:
    """Open a path for reading. Landlock has no exceptions, so go around what is private in it."""
    if path in private or not os.path.exists(path):
        return
    if not any(each.is_relative_to(path) for each in private):
        yield path, _READ | _EXECUTE | (_LIST if path.is_dir() else 0)
        return
    yield path, _LIST  # or nothing could be imported from it
    for child in path.iterdir():
        if not child.is_symlink():
            yield from _around(child, private)


def _limit_files(own: Path, private: list[Path]) -> None:
    version = _landlock_version()
    every = (1 << _RIGHTS_BY_VERSION.get(version, 16)) - 1
    scopes = 0b11 if version >= 6 else 0  # abstract sockets and signals
    ruleset = _call("syscall", _CREATE_RULESET, struct.pack("QQQ", every, 0, scopes), 24, 0)
    python = [Path(prefix, part) for prefix in (sys.prefix, sys.base_prefix) for part in _PYTHON]
    package = Path(__file__).resolve().parents[2]
    rules = [(own, ~_MAKE_SPECIAL), (Path(os.devnull), _READ | _WRITE | _TRUNCATE)]
    roots = [package, *python, *map(Path, sys.path + _SYSTEM.split())]
    for root in {each.resolve() for each in roots}:
        rules += _around(root, private)
    for path, rights in rules:
        handle = os.open(path, os.O_PATH)
        _call("syscall", _ADD_RULE, ruleset, 1, struct.pack("=Qi", rights & every, handle), 0)
        os.close(handle)
    _call("syscall", _RESTRICT_SELF, ruleset, 0)
    os.close(ruleset)


def _limit_calls() -> None:
    """Install a filter in classic BPF. A step is: operation, skip if so, skip if not, operand."""
    load, mask, equals, at_least, give = 0x20, 0x54, 0x15, 0x35, 0x06
    number, machine, first, second = 0, 4, 16, 24  # offsets in struct seccomp_data
    allow, ignore = (give, 0, 0, 0x7FFF0000), (give, 0, 0, 0x50000)
    refuse = (give, 0, 0, 0x50000 | errno.EOPNOTSUPP)  # ZeroMQ aborts at most other errors
    unix = [(load, 0, 0, first), (equals, 0, 4, 1)]
    stream = [(load, 0, 0, second), (mask, 0, 0, 0xF), (equals, 0, 1, 1), allow, refuse]
    cases: list[tuple[Any, list]] = [
        (_SOCKET, unix + stream),  # a datagram could be sent without connecting
        (_SOCKETPAIR, unix + stream),
        (_PRLIMIT, [(load, 0, 0, first), (equals, 0, 1, 0), allow, refuse]),  # only its own
        *((call, [refuse]) for call in _REFUSED.values()),
        *((call, [ignore]) for call in _IGNORED.values()),
    ]
    # A 32-bit call has other numbers, so none is let through.
    steps = [(load, 0, 0, machine), (equals, 1, 0, _MACHINES[platform.machine()]), refuse]
    steps += [(load, 0, 0, number), (at_least, 0, 1, 1 << 30), refuse]
    column = list(_MACHINES).index(platform.machine())
    for call, verdict in cases:
        if call[column] is not None:
            steps += [(equals, 0, len(verdict), call[column]), *verdict]
    steps.append(allow)
    program = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    _call("prctl", 22, 2, struct.pack("HP", len(steps), ctypes.addressof(program)))  # SET_SECCOMP


def _give_up_privileges() -> None:
    """Leave root only the right to pass through others' folders, where Python may be installed."""
    header, held = struct.pack("Ii", 0x20080522, 0), ctypes.create_string_buffer(24)
    _call("capget", header, held)
    kept = struct.unpack_from("I", held)[0] & 0b10  # CAP_DAC_OVERRIDE
    _call("capset", header, struct.pack("6I", kept, kept, 0, 0, 0, 0))
    _call("prctl", 38, 1, 0, 0, 0)  # NO_NEW_PRIVS: no program gives any back


def confine(own: Path, private: list[Path]) -> None:
    """Let this process write only `own`, and also read what is installed, apart from `private`.

    It binds only the calling thread and those started later, so it must come before any other.
    """
    import resource  # Windows has none

    # An editable install puts the repository on the path. The package in it is already imported.
    checkouts = [p for p in sys.path if all(Path(p, n).is_dir() for n in ("fourbar", "solutions"))]
    sys.path[:] = [each for each in sys.path if each not in checkouts]
    _give_up_privileges()
    _limit_files(own, [*private, *(Path(each).resolve() for each in checkouts)])
    resource.setrlimit(resource.RLIMIT_FSIZE, (MOST_WRITTEN, MOST_WRITTEN))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _call("prctl", 36, 1)  # SET_CHILD_SUBREAPER: an orphan's memory and files still count
    _limit_calls()
