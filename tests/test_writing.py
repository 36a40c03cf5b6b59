"""A file is written whole or not at all, never over another unasked, and stays the same file."""

import os
import stat
from pathlib import Path

import pytest

import fourbar as fb
from fourbar._writing import write_whole


def refuse(*_):
    raise PermissionError(13, "Permission denied")


@pytest.mark.parametrize("hard_links", [True, False])
def test_a_file_is_replaced_only_when_asked(tmp_path, monkeypatch, hard_links):
    if not hard_links:
        monkeypatch.setattr(os, "link", refuse)
    path = tmp_path / "new" / "a.txt"
    assert write_whole(path, b"one", overwrite=False)
    assert not write_whole(path, b"two", overwrite=False) and path.read_bytes() == b"one"
    assert not write_whole(path, b"one", overwrite=True)
    assert write_whole(path, b"two", overwrite=True) and path.read_bytes() == b"two"
    assert list(path.parent.iterdir()) == [path]


def test_a_failure_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    path = tmp_path / "a.txt"
    path.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(fb.InputError, match="Cannot write .*a.txt"):
        write_whole(path, b"new", overwrite=True)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"old"


posix = pytest.mark.skipif(os.name != "posix", reason="It needs POSIX's modes and links.")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "a.txt"
    path.write_bytes(b"old")
    return path


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@posix
@pytest.mark.parametrize("bits", [0o600, 0o640, 0o666, 0o755])
def test_permissions_stay_and_the_draft_is_never_more_open(old, bits, monkeypatch):
    old.chmod(bits)
    os.utime(old, (0, 0))
    seen, chmod = [], os.chmod
    monkeypatch.setattr(os, "chmod", lambda p, m, **_: (seen.append(mode(Path(p))), chmod(p, m)))
    assert write_whole(old, b"new", overwrite=True)
    assert (old.read_bytes(), mode(old), seen) == (b"new", bits, [0o600])
    assert old.stat().st_mtime > 0


@posix
def test_a_new_file_has_the_usual_permissions(old):
    assert write_whole(old.with_name("b.txt"), b"new", overwrite=True)
    assert mode(old.with_name("b.txt")) == mode(old)


@posix
@pytest.mark.parametrize("may_give_away", [True, False])
def test_owner_and_group_stay(old, may_give_away, monkeypatch):
    if os.geteuid():
        pytest.skip("Only root can make a file of someone else's.")
    os.chown(old, 4321, 8765)
    if not may_give_away:
        monkeypatch.setattr(os, "chown", refuse)
    assert write_whole(old, b"new", overwrite=True) and old.read_bytes() == b"new"
    assert (old.stat().st_uid, old.stat().st_gid) == (4321, 8765)
    assert list(old.parent.iterdir()) == [old]


@posix
@pytest.mark.parametrize("dangling", [False, True])
def test_a_chain_of_links_is_followed(old, dangling):
    near, far = old.with_name("near"), old.parent / "elsewhere" / "far"
    far.parent.mkdir()
    near.symlink_to(old.name)
    far.symlink_to("../near")
    if dangling:
        old.unlink()
    assert not write_whole(far, b"new", overwrite=False) and old.exists() != dangling
    assert write_whole(far, b"new", overwrite=True)
    assert far.is_symlink() and near.is_symlink() and old.read_bytes() == b"new"


@posix
def test_every_name_of_a_file_gets_the_new_contents_or_keeps_the_old(old, monkeypatch):
    twin, write = old.with_name("twin"), Path.write_bytes
    twin.hardlink_to(old)
    assert write_whole(old, b"n", overwrite=True) and twin.read_bytes() == b"n"

    def full_disk(path, data):
        if write(path, data[:2]) < len(data):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full_disk)
    with pytest.raises(fb.InputError, match="No space"):
        write_whole(old, b"longer", overwrite=True)
    assert twin.read_bytes() == b"n" and sorted(old.parent.iterdir()) == [old, twin]


@posix
@pytest.mark.parametrize(
    ("make", "words"),
    [
        (Path.mkdir, "not a file"),
        (lambda path: os.mkfifo(path), "not a file"),
        (lambda path: path.symlink_to(path.name), "symbolic links"),
        (lambda path: path.symlink_to("no folder/b.txt"), "No such file"),
    ],
)
def test_what_is_not_a_file_is_left_as_it_is(tmp_path, make, words):
    path = tmp_path / "a.txt"
    make(path)
    before = path.lstat()
    with pytest.raises(fb.InputError, match=words):
        write_whole(path, b"new", overwrite=True)
    assert list(tmp_path.iterdir()) == [path] and path.lstat()[:2] == before[:2]


def test_a_read_only_file_is_refused(old, monkeypatch):
    old.chmod(0o444)
    if os.access(old, os.W_OK):  # root may write anything
        monkeypatch.setattr(os, "access", lambda *_: False)
    assert not write_whole(old, b"old", overwrite=True)
    with pytest.raises(fb.InputError, match="read-only"):
        write_whole(old, b"new", overwrite=True)
    assert old.read_bytes() == b"old"
