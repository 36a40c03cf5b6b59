"""The set-up in run.py, with the commands that it would run recorded."""

import pytest

import run


@pytest.fixture
def machine(tmp_path, monkeypatch):
    class Machine:
        pip = 0  # what pip does: an exit status, or an exception

        def steps(self, *extras):
            self.ran = []
            run.set_up(set(extras))
            return self.ran

        def call(self, *command, quiet=False):
            if command[1] != "-m":
                return 0
            self.ran.append(command[2] if command[2] == "venv" else command[-1])
            run.VENV.mkdir(exist_ok=True)
            if command[2] == "pip" and not isinstance(self.pip, int):
                raise self.pip
            return self.pip if command[2] == "pip" else 0

    for name in ("pyproject.toml", "constraints.txt"):
        (tmp_path / name).write_text(name)
    fake, venv = Machine(), tmp_path / ".venv"
    changes = {"ROOT": tmp_path, "VENV": venv, "STAMP": venv / "installed.txt", "call": fake.call}
    for name, value in changes.items():
        monkeypatch.setattr(run, name, value)
    return fake


def test_only_what_is_missing_is_installed(machine):
    assert machine.steps() == ["venv", "."]
    assert machine.steps() == []
    assert machine.steps("dev") == [".[dev]"]
    assert machine.steps() == []
    (run.ROOT / "constraints.txt").write_text("newer pins")
    assert machine.steps() == [".[dev]"]


def test_an_interrupted_install_starts_afresh(machine):
    machine.pip = KeyboardInterrupt
    with pytest.raises(KeyboardInterrupt):
        machine.steps()
    (run.VENV / "half-written").touch()
    machine.pip = 0
    assert machine.steps() == ["venv", "."]
    assert not (run.VENV / "half-written").exists()


def test_failing_to_add_extras_offline_leaves_the_lessons_working(machine):
    machine.steps()
    machine.pip = 1
    with pytest.raises(SystemExit, match="network"):
        machine.steps("dev")
    assert machine.steps() == []


def test_an_unknown_job_prints_the_usage(capsys):
    assert run.main(["labs"]) == 2
    assert "python run.py lab" in capsys.readouterr().out
