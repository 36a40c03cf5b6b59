"""Reasons for the instructor to look at a mark: it may be unearned, or lost to an accident.

Each is a sentence that gives the evidence. None of them changes a mark.
"""

import ast
import re
from collections.abc import Iterator
from contextlib import suppress

from nbformat import NotebookNode
from nbgrader.utils import is_solution

from fourbar.marking.assignment import Assignment, as_cells, grade_id, is_question, is_test
from fourbar.marking.names import RECEIPTS
from fourbar.marking.notebooks import Cell, names_in, squeezed, start_call, uncommented
from fourbar.marking.running.execution import HIDDEN_FAILED, has_code, is_own

OTHER_KEY = "The notebook is from another version of the set, with other numbers"
# Methods that do a design question's work, and the lesson that brings each in.
_TAUGHT_IN = {
    "least_squares_synthesis": 9,
    "extreme_point_synthesis": 10,
    "remez": 10,
    "optimal_synthesis": 12,
}
_ANSWER_KEY = re.compile(
    r"\bcourse(\.|\s+import\b.*)\b(sets|questions|specification|student_code)\b|\bsheet\._"
    r"|\.(sets|_judge)\b"
    r"|\bsynthesis(\.|\s+import\s+)_|[\"'/\\ ]solutions[/\\]+\d"
)
_PRACTICE = re.compile(r"\.practice\(|(?<!sheet)\.check\(")
_MARKER = re.compile(r"#+ *BEGIN (SOLUTION|HIDDEN TESTS)")
# Characters, not counting spaces, that nobody shares with the model by chance.
_SAME_WORDS, _SAME_CODE = 60, 400
_DOCUMENT = re.compile(r"(?i).*\.(pdf|docx?|odt|rtf|pages|txt|md|html?|jpe?g|png|heic)")
# Errors that come from the marker's computer, and that the student's own may not have given.
_SURROUNDINGS = re.compile(
    r"\b(ModuleNotFound|Import|StdinNotImplemented|EOF|Usage|FileNotFound|Permission|OS|URL"
    r"|Connection|Tcl|CalledProcess)Error\b.*"
)


def _code(source: str) -> list[str]:
    """Return the lines of some code, without comments, and with each import on one line."""
    source = uncommented(source).replace("\\\n", " ")
    source = re.sub(r"\bimport\s*\([^()]*\)", lambda match: " ".join(match[0].split()), source)
    return [line.strip() for line in source.splitlines() if line.strip()]


def _given(assignment: Assignment) -> str:
    return "\n".join(cell.source for cell in assignment.handed_out)


def solution_mark(cells: list[Cell]) -> str:
    """Return a line that only a set's source has, if the notebook holds one."""
    found = (_MARKER.search(cell.source) for cell in cells if cell.kind == "code")
    return next((match[0] for match in found if match), "")


def _from_model(cells: list[Cell], assignment: Assignment) -> str:
    """Return a line taken from the model solution: of its prose, or of much of its code."""
    given, own = squeezed(_given(assignment)), squeezed("".join(cell.source for cell in cells))
    own_code = {squeezed(line) for c in cells if c.kind == "code" for line in _code(c.source)}
    shared: list[str] = []
    for cell in filter(is_solution, assignment.solution.cells):
        is_code = cell.cell_type == "code"
        for words in re.findall("#.*" if is_code else ".+", cell.source):
            text = squeezed(words)
            if len(text) >= _SAME_WORDS and text in own and text not in given:
                return words
        lines = [line for line in _code(cell.source) if is_code and squeezed(line) not in given]
        same = [line for line in lines if squeezed(line) in own_code]
        if len(same) >= 0.8 * len(lines):
            shared += same
    return max(shared, key=len) if len(squeezed("".join(shared))) >= _SAME_CODE else ""


def unearned(cells: list[Cell], beside: dict[str, bytes], assignment: Assignment) -> Iterator[str]:
    """Look for the model solution, the checks' own code, and methods from later lessons."""
    scripts = [data.decode(errors="replace") for n, data in beside.items() if n.endswith(".py")]
    cells = [*cells, *(Cell("code", script) for script in scripts)]
    if line := solution_mark(cells) or _from_model(cells, assignment):
        yield f"This looks like the model solution, which has the line: {line[:100]}"

    number = start_call(as_cells(assignment.release))[0]
    allowed = _given(assignment) + "\n".join(cell.source for cell in assignment.solution.cells)
    lines = [line for cell in cells if cell.kind == "code" for line in _code(cell.source)]
    lines = [line for line in lines if line not in allowed]
    if line := next(filter(_ANSWER_KEY.search, lines), ""):
        yield f"This line reaches into the checks or the solutions: {line[:100]}"
    for method, lesson in _TAUGHT_IN.items():
        uses = [line for line in lines if re.search(rf"\b{method}\b", line)]
        early = number.isdecimal() and int(number) < lesson and method not in allowed
        if early and uses and not any(line.startswith(f"def {method}") for line in uses):
            yield f"This line uses a method from lesson {lesson}: {uses[-1][:100]}"


def other_key(cells: list[Cell], assignment: Assignment) -> Iterator[str]:
    """Look for a private set marked as the public one, or the other way round."""
    (started, own), wanted = start_call(cells), start_call(as_cells(assignment.release))[1]
    if started and own != wanted:
        own, wanted = (f"the key {key!r}" if key else "no key" for key in (own, wanted))
        yield f"{OTHER_KEY}: it has {own}, and is marked with {wanted}."


def other_questions(cells: list[Cell], zero: set[str], assignment: Assignment) -> Iterator[str]:
    """Look for a question that the set lacks, or one of those scored `zero` that the work lacks."""
    names = {cell.grade_id for cell in assignment.handed_out}
    if extra := [c.grade_id for c in cells if c.intact and c.graded and c.grade_id not in names]:
        yield f"The notebook has a question that this version of the set lacks: {extra[0]}."
    bare = {squeezed(cell.source) for cell in cells if not cell.grade_id} - {""}
    known = [*cells, *(cell for cell in assignment.handed_out if squeezed(cell.source) in bare)]
    had, found = {(cell.grade_id or cell.cell_id, cell.kind) for cell in known}, False
    for cell in assignment.release.cells:
        if is_solution(cell) or is_question(cell):
            found |= any((name, cell.cell_type) in had for name in (grade_id(cell), cell.get("id")))
        if is_question(cell):
            if not found and grade_id(cell) in zero:
                yield f"The notebook lacks {grade_id(cell)}, which may have been added since."
            found = False


def may_have_cost(
    index: int, short: set[str], notebook: NotebookNode, assignment: Assignment
) -> bool:
    """Could trouble in one cell be why any of the questions `short` lacks full marks?

    Not if the question was never tried, nor if it was checked earlier and the cell does not name
    what it checks.
    """
    given, start = squeezed(_given(assignment)), 0
    code = {n: cell for n, cell in enumerate(notebook.cells) if cell.cell_type == "code"}
    written = [n for n, c in code.items() if is_own(c) and squeezed(c.source) not in given]
    for test in filter(is_test, assignment.master.cells):
        end = next(n for n, cell in code.items() if grade_id(cell) == grade_id(test))
        naming = [n for n in written if names_in(test.source) & names_in(code[n].source)]
        tried = naming or any(start <= n < end for n in written)
        if grade_id(test) in short and tried and (index <= end or index in naming):
            return True
        start = end
    return False


def _errors(cells: list[NotebookNode]) -> str:
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    return "\n".join(f"{out.ename}: {out.evalue}" for out in outputs if out.output_type == "error")


def _definitions(name: str, cell: NotebookNode) -> Iterator[str]:
    """Yield a cell's whole statements that define a name, even if the rest of it is not Python."""
    for statement in re.split(r"\n(?=[^\s)\]}])", uncommented(cell.source)):
        if re.match(rf"def {name}\(|([\w, ]*,\s*)?{name}\s*(,[\w, ]*)?=(?!=)", statement):
            with suppress(SyntaxError, ValueError, RecursionError, MemoryError):
                ast.parse(statement)
                yield statement


def _unseen(
    code: list[NotebookNode], test: NotebookNode, below: list[NotebookNode], given: str
) -> str:
    """Say why a check may never have seen the answer that the student wrote."""
    if call := re.search(r"\.check\(\w+,", squeezed(test.source)):
        for cell in (cell for cell in code if not _errors([cell])):
            if calls := [line for line in _code(cell.source) if call[0] in squeezed(line)]:
                return f"the student's own call to its check gave no error: {calls[-1][:100]}"
    for name in sorted(names_in(test.source)):
        found = [(c, squeezed(text) not in given) for c in code for text in _definitions(name, c)]
        written = [cell for cell, is_new in found if is_new]
        if written and not found[-1][1]:
            return f"the student's {name} is replaced, lower down, by the one handed out"
        for cell in written[-1:] + [cell for cell in below if any(_definitions(name, cell))]:
            if error := re.match(r"(Syntax|Indentation|Tab)Error.*", _errors([cell])):
                return f"the cell that defines {name} was not run, for {error[0][:150]}"
        if written and written[0] is not written[-1]:
            return f"{name} is defined in more than one cell, and only the last was checked"
    return ""


def _accident(
    before: list[NotebookNode], own: list[NotebookNode], below: list[NotebookNode], given: str
) -> str:
    """Say why the check that ends the cells `own` may have failed a right answer."""
    errors = _errors(own)
    if found := _SURROUNDINGS.search(errors):
        return f"its code met {found[0][:150]}"
    if missing := re.search(r"NameError: name '(\w+)'", errors):
        if found := _SURROUNDINGS.search(_errors(before)):
            return f"{missing[1]} is undefined, after an earlier cell met {found[0][:150]}"
        defines = rf"(?m)^(def |import .*|from .*|[\w, ]*)\b{missing[1]}\b(\(|[\w, ]*=|$)"
        if any(re.search(defines, cell.source) for cell in below):
            return f"it uses {missing[1]}, which is defined further down"
    code = [cell for cell in own if is_own(cell) and cell.cell_type == "code"]
    # A practice question's answer may well have the same name as the real one.
    code = [cell for cell in code if is_solution(cell) or not _PRACTICE.search(cell.source)]
    below = [cell for cell in below if not _PRACTICE.search(cell.source)]
    untouched = all(squeezed(cell.source) in given for cell in code)
    if untouched and any(is_own(cell) and cell.cell_type != "code" for cell in own):
        return "its answer may be in a text cell"
    return _unseen(code, own[-1], below, given)


def in_a_file(work: dict, beside: dict[str, bytes], assignment: Assignment) -> Iterator[str]:
    """Look for a document or a photograph that may hold a written answer left empty."""
    empty = [q.name for q in assignment.questions if q.by_hand and not work[q.name]["answer"]]
    others = sorted(beside.keys() - assignment.support.keys() - set(RECEIPTS))
    if empty and (name := next(filter(_DOCUMENT.fullmatch, others), "")):
        yield f"{empty[0]} is empty, but its answer may be in {name}, which was handed in too."


def lost(notebook: NotebookNode, cells: list[Cell], assignment: Assignment) -> Iterator[str]:
    """Look, once the notebook has run, for a mark lost to something other than the answer."""
    handed_in, given = {cell.grade_id: cell for cell in cells}, squeezed(_given(assignment))
    start = 0
    for end, test in enumerate(notebook.cells, 1):
        if is_test(test) and _errors([test]) and HIDDEN_FAILED not in _errors([test]):
            below = [cell for cell in notebook.cells[end:] if cell.cell_type == "code"]
            reason = _accident(notebook.cells[:start], notebook.cells[start:end], below, given)
            theirs = handed_in.get(grade_id(test), Cell("code", ""))
            if theirs.intact and squeezed(theirs.source) not in given:
                reason = "the notebook was handed out with another check for it"
            elif not reason and theirs.ran_clean and squeezed(theirs.source) in given:
                reason = "the saved notebook shows its check as passed" * has_code(test.source)
            if reason:
                yield f"{grade_id(test)} has no mark, but {reason.rstrip('.')}."
        if is_question(test):
            start = end
