"""Run each notebook that the present checks have not seen, and enter the results in the ledger."""

import json
import os
from contextlib import closing, suppress
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import psutil

from fourbar.marking.assignment import Assignment, Question, digest
from fourbar.marking.ledger import Checks, Ledger, Ran, sha
from fourbar.marking.names import figure, plain, printable, same
from fourbar.marking.running.run import Job, mark_all
from fourbar.marking.standing import Class, Standing

_PACKAGE = Path(__file__).resolve().parents[2]


def checks_of(assignment: Assignment, limits: list[float], confined: bool) -> Checks:
    """Sum up all that a run depends on. A check may call any of the package, so all counts."""
    paths = _PACKAGE.rglob("*.py")
    code = {f"/{path.relative_to(_PACKAGE).as_posix()}": path.read_bytes() for path in paths}
    edition = digest(assignment.files | code | {"/": bytes(confined)})
    return Checks(edition, [*map(asdict, assignment.questions)], limits)


def answers_in(work: dict[str, Any], questions: list[Question]) -> dict[str, dict[str, str]]:
    """Return the little of a run's work that the forms and the standing need."""
    found = {}
    for question in questions:
        own = work[question.name]
        code = "\n\n".join(cell["source"] for cell in own["cells"])[:1000]
        pictures = "".join(picture for cell in own["cells"] for picture in cell.get("pictures", ()))
        found[question.name] = {
            "answer": own["answer"] if question.by_hand else code,
            "pictures": pictures and sha(pictures.encode(errors="replace")),
            "hint": own["hint"],
            "mistake": own.get("mistake", ""),
        }
    return found


def _workers(megabytes: float) -> int:
    """One for each core, but no more than would fit in memory if all reached the limit."""
    cores = os.cpu_count() or 1
    with suppress(AttributeError):  # macOS cannot say
        cores = len(psutil.Process().cpu_affinity())
    return max(1, min(cores, int(psutil.virtual_memory().total * 0.75 / 1e6 / megabytes)))


def run_all(
    due: list[Standing],
    group: Class,
    assignment: Assignment,
    ledger: Ledger,
    confined: bool,
    workers: int | None,
    private: list[Path],
) -> None:
    """Run these students' notebooks, and enter each as it finishes."""
    seconds, megabytes = group.checks.limits
    jobs = {Job(each.numbers, partial(ledger.files, each.work.digest)): each for each in due}
    workers = workers or _workers(megabytes)
    results = mark_all(
        [*jobs],
        assignment,
        seconds=seconds,
        megabytes=megabytes,
        confined=confined,
        workers=workers,
        private=private,
    )
    automatic = [question for question in group.questions if not question.by_hand]
    with closing(results):
        for n, (job, result) in enumerate(results, 1):
            each = jobs[job]
            about = each.work.digest, same(job.numbers), group.checks.edition
            if isinstance(result, Exception):
                run = Ran(*about, [["grader failed", f"{type(result).__name__}: {result}"]])
                outcome = "not marked"
            else:
                run = Ran(
                    *about,
                    result.remarks,
                    result.scores,
                    group.checks.limits * result.limited,
                    answers_in(result.work, group.questions),
                    ledger.keep(json.dumps(result.work).encode()),
                    ledger.keep(result.notebook),
                )
                earned = sum(result.scores[question.name] or 0 for question in automatic)
                outcome = f"{figure(earned)} of {figure(sum(q.points for q in automatic))}"
            ledger.add(run)
            statuses = dict.fromkeys(
                status for status, _ in run.remarks if status not in ("", "note")
            )
            line = f"{plain(each.student)}: {', '.join([outcome, *statuses])}"
            print(f"[{n}/{len(due)}] {printable(line)}")
