"""One page on how the class did, to plan the next lab from."""

import json
from collections import Counter, defaultdict

from fourbar._writing import write_whole
from fourbar.marking.assignment import Assignment, Question
from fourbar.marking.folder import Folder
from fourbar.marking.ledger import Ledger, sha
from fourbar.marking.names import plain
from fourbar.marking.notebooks import squeezed
from fourbar.marking.standing import Class
from fourbar.marking.views.pages import TEMPLATES

# The fewest characters, without spaces, at which the same text is worth a notice. One short right
# answer is often the same by chance; a sentence, or every answer, is not.
_ONE_ANSWER, _PROSE, _ALL_CODE = 150, 30, 30


def _results(question: Question, group: Class) -> dict[str, object]:
    name, marked = question.name, [each for each in group.students if each.run]
    scores = [score for each in marked if (score := each.marks[name].score) is not None]
    mistakes = Counter(each.run.answers[name]["mistake"] for each in marked if each.run)
    return {
        "question": question,
        "count": len(scores),
        "passed": sum(score >= question.points for score in scores),
        "mean": sum(scores) / max(len(scores), 1),
        "mistakes": [(text, n) for text, n in mistakes.most_common() if text][:3],
    }


def _alike(
    group: Class, assignment: Assignment, ledger: Ledger
) -> dict[tuple[str, ...], list[str]]:
    """Return each set of students who wrote the same, with the parts that they share."""
    given = {squeezed(line) for c in assignment.release.cells for line in c.source.splitlines()}
    authors: dict[tuple[str, str], list[str]] = defaultdict(list)
    for each in group.students:
        work, parts = json.loads(ledger.file(each.run.work)) if each.run else {}, {}
        for question in group.questions if work else ():
            source = "\n".join(cell["source"] for cell in work[question.name]["cells"])
            lines = [squeezed(line) for line in source.splitlines() if "STUDENT_ID" not in line]
            own = "".join(line for line in lines if line not in given)
            parts[question.name] = own, _PROSE if question.by_hand else _ONE_ANSWER
        code = "".join(parts[q.name][0] for q in group.questions if work and not q.by_hand)
        for part, (text, least) in (parts | {"all their code": (code, _ALL_CODE)}).items():
            if len(text) >= least:
                authors[part, sha(text.encode(errors="replace"))].append(plain(each.student))
    shared = defaultdict(list)
    for (part, _), students in authors.items():
        if len(students) > 1:
            shared[tuple(students)].append(part)
    return shared


def write_report(folder: Folder, assignment: Assignment, group: Class, ledger: Ledger) -> None:
    marked = [each for each in group.students if each.marks or each.total is not None]
    so_far = [sum(mark.score or 0 for mark in each.marks.values()) for each in marked]
    totals = [
        s if each.total is None else each.total for each, s in zip(marked, so_far, strict=True)
    ]
    step = max(round(group.points / 12), 1)  # so that there are about a dozen bars
    counts = Counter(step * int(min(total, group.points) // step) for total in totals)
    page = TEMPLATES.get_template("report.html").render(
        name=assignment.name,
        group=group,
        step=step,
        bars={low: counts[low] for low in range(0, int(group.points) + 1, step)},
        results=[_results(question, group) for question in group.questions],
        alike=_alike(group, assignment, ledger),
    )
    write_whole(folder.sheet("report", "html"), page.encode(errors="replace"), overwrite=True)
