"""Put a student's cells together with the instructor's own tests.

nbgrader restores an edited test, but not a deleted set-up cell or one whose metadata an editor
has dropped. So the notebook is built afresh, and only the text of the student's cells is kept.

The set may have been reworded since it was handed out. A cell counts as untouched if nbgrader's
checksum still fits it, or if an earlier release of the course has its text.
"""

import copy
import re
from collections.abc import Sequence
from dataclasses import replace

from nbformat import NotebookNode, from_dict, v4
from nbgrader.utils import is_locked, is_solution, is_task

from fourbar.marking.assignment import Assignment, as_cells, grade_id, is_question, is_test
from fourbar.marking.notebooks import Attachments, Cell, squeezed, start_call

_NEW = {"code": v4.new_code_cell, "markdown": v4.new_markdown_cell, "raw": v4.new_raw_cell}
_MEDDLING = re.compile(
    r"^\s*sheet(\.\w+)?\s*=(?!=)|\.check\s*=(?!=)|setattr\(\s*(sheet|course)"
    r"|NBGRADER_EXECUTION|showtraceback|set_custom_exc",
    re.MULTILINE,
)
_PLAIN_START = re.compile(r"sheet\s*=\s*course\.start\([^,()]*,[^,()]*\)")
_ELSEWHERE = "(The answer's cell is empty. This is from elsewhere in the notebook.)"

# A cell, and the index of the released cell that it stands for; None if the student added it.
Placed = tuple[Cell, int | None]
Editions = Sequence[list[Cell]]


def is_this_set(cells: list[Cell], release: NotebookNode) -> bool:
    """Every set has a q1, so go by the call that starts the set, and failing that by the prose."""
    given = as_cells(release)
    prose = {
        squeezed(c.source) for c in release.cells if c.cell_type != "code" and not is_solution(c)
    }
    if 2 * len(prose & {squeezed(cell.source) for cell in cells}) > len(prose):
        return True
    if started := start_call(cells)[0]:
        return started == start_call(given)[0]
    return bool({cell.grade_id for cell in cells} & {cell.grade_id for cell in given} - {""})


def work_in(cells: list[Cell], assignment: Assignment) -> list[Cell]:
    """Return the cells in which something has been written, apart from an ID and comments."""

    def work(cell: Cell) -> str:
        idle = r"(?m)^\s*(STUDENT_ID\b|# |raise NotImplementedError).*"
        return squeezed(re.sub(idle, "", cell.source) if cell.kind == "code" else cell.source)

    given = {"", *map(work, assignment.handed_out)}
    return [cell for cell in cells if not cell.intact and work(cell) not in given]


def _recognise(cells: list[Cell], editions: Editions) -> list[Cell]:
    """Note which cells are as they were handed out, and give back the ids that they have lost."""
    names: dict[str, set[str]] = {}
    for cell in (cell for edition in editions for cell in edition):
        names.setdefault(squeezed(cell.source), set()).add(cell.grade_id)
    known = []
    for cell in cells:
        fits = names.get(squeezed(cell.source), set())
        name = cell.grade_id or (min(fits) if len(fits) == 1 else "")
        known.append(replace(cell, grade_id=name, intact=cell.intact or name in fits))
    return known


def _match(cells: list[Cell], release: NotebookNode) -> list[Placed]:
    """Recognise the released cells by nbgrader's id, then by Jupyter's, then by their text."""
    given = as_cells(release)
    places: dict[int, int] = {}
    for key in (lambda c: c.grade_id, lambda c: c.cell_id, lambda c: squeezed(c.source)):
        free = [n for n in range(len(given)) if n not in places.values()]
        for position, cell in enumerate(cells):
            fits = [n for n in free if key(cell) and key(given[n]) == key(cell)]
            # Some editors number cells afresh, so an id alone does not condemn a cell's text.
            fits = [
                n
                for n in fits
                if cell.grade_id == given[n].grade_id != ""
                or squeezed(cell.source) == squeezed(given[n].source)
                or (is_solution(release.cells[n]) and cell.kind == given[n].kind)
            ]
            if fits and position not in places:
                places[position] = fits[0]
                free.remove(fits[0])
    return [(cell, places.get(position)) for position, cell in enumerate(cells)]


def _restore(placed: list[Placed], release: NotebookNode) -> None:
    """Put back missing cells: a test as late as it can go, anything else as early."""
    for index, (cell, given) in enumerate(zip(release.cells, as_cells(release), strict=True)):
        if not (is_locked(cell) or is_question(cell)):
            continue
        where = {n: position for position, (_, n) in enumerate(placed) if n is not None}
        answers = [n for n in where if n < index and is_solution(release.cells[n])]
        if index in where:
            if not (is_test(cell) and answers and where[max(answers)] > where[index]):
                continue
            del placed[where[index]]  # a test that was dragged above its answer
            where = {n: position for position, (_, n) in enumerate(placed) if n is not None}
        position = max((where[n] + 1 for n in where if n < index), default=0)
        while is_test(cell) and position < len(placed) and placed[position][1] is None:
            position += 1
        placed.insert(position, (replace(given, intact=True), index))


def _changes(placed: list[Placed], release: NotebookNode, editions: Editions) -> list[str]:
    """Say which locked code cells were edited, or deleted from the edition that the student had."""
    held = {squeezed(cell.source) for cell, _ in placed}
    texts = [{squeezed(cell.source) for cell in edition} for edition in editions]
    nearest = max(range(len(editions)), key=lambda n: len(texts[n] & held))
    expected = {cell.grade_id for cell in editions[nearest]}
    if any(cell.intact and squeezed(cell.source) not in texts[nearest] for cell, _ in placed):
        expected = {grade_id(cell) for cell in release.cells if is_test(cell)}  # one not on record
    found, notes = {index: cell for cell, index in placed}, []
    for index, cell in enumerate(release.cells):
        if is_locked(cell) and cell.cell_type == "code":
            if index not in found and grade_id(cell) in expected:
                notes.append(f"The locked cell {grade_id(cell)} was missing, and was put back.")
            elif index in found and not found[index].intact:
                notes.append(f"The locked cell {grade_id(cell)} was edited, and was put back.")
    return notes


def _separate(placed: list[Placed], release: NotebookNode, editions: Editions) -> list[Placed]:
    """Move what was typed into a locked cell to a cell of its own: code before it, text after."""
    given_cells = [cell for edition in editions for cell in edition]
    every = {(line, cell.grade_id) for cell in given_cells for line in cell.source.splitlines()}
    lines = sorted(every, key=lambda pair: (-len(pair[0]), pair))
    parted: list[Placed] = []
    for cell, index in placed:
        locked = index is not None and is_locked(release.cells[index])
        if cell.kind != "code" and (locked or index is None):
            text = "" if cell.intact else cell.source
            for line, name in lines:  # a short line of another cell's may be the student's own
                if len(line) > 30 or (locked and name == cell.grade_id):
                    text = text.replace(line, "", 1)
            parted += [(cell, index)] * locked
            if text.strip():
                parted.append((replace(cell, source=text.strip() if locked else text), None))
            continue
        if locked:
            given = release.cells[index]
            # An answer may lean on an import that only an earlier edition's set-up made.
            differs = squeezed(cell.source) != squeezed(given.source)
            if differs and not (cell.intact and is_test(given)):
                parted.append((cell, None))
        parted.append((cell, index))
    return parted


def _written(placed: list[Placed], index: int, stub: NotebookNode) -> tuple[str, Attachments]:
    """Return a written answer: its cell and the text beside it, or failing that any other text."""
    position = next(n for n, (_, place) in enumerate(placed) if place == index)
    first = last = position
    while first > 0 and placed[first - 1][1] is None:
        first -= 1
    while last + 1 < len(placed) and placed[last + 1][1] is None:
        last += 1
    near = [cell for cell, _ in placed[first : last + 1]]
    far = [c for n, (c, at) in enumerate(placed) if at is None and (c.kind != "code" or n > last)]
    # The second choice is a sentence typed into a code cell.
    for cells in ([c for c in near if c.kind != "code" or c is placed[position][0]], near, far):
        if said := [cell for cell in cells if cell.source.strip() and not cell.intact]:
            texts, pictures = [_ELSEWHERE] * (cells is far), Attachments()
            for n, cell in enumerate(said):
                texts.append(cell.source)
                for name, forms in cell.attachments.items():  # Jupyter calls each one image.png
                    free = f"{n}-{name}" if name in pictures else name
                    texts[-1] = texts[-1].replace(f"attachment:{name}", f"attachment:{free}")
                    pictures[free] = forms
            return "\n\n".join(texts), pictures
    return stub.source, {}


def rebuild(
    cells: list[Cell], release: NotebookNode, earlier: Editions = ()
) -> tuple[NotebookNode, list[str], list[str]]:
    """Return the notebook to run, notes on what was mended, and any on meddling with checks."""
    editions = [*earlier, as_cells(release)]
    given = {line.strip() for edition in editions for c in edition for line in c.source.split("\n")}
    placed = _match(_recognise(cells, editions), release)
    notes = _changes(placed, release, editions)
    placed = _separate(placed, release, editions)
    present = {place for _, place in placed} | {None}
    _restore(placed, release)

    notebook = v4.new_notebook(metadata=copy.deepcopy(release.metadata))
    for position, (own, place) in enumerate(placed):
        pictures = Attachments()
        if place is None or not grade_id(release.cells[place]):
            cell, pictures = _NEW[own.kind](own.source), own.attachments
            if own.intact:
                cell.metadata["fourbar"] = {"given": True}
        else:
            cell = copy.deepcopy(release.cells[place])
            if is_solution(cell) and cell.cell_type == "code":
                cell.source = own.source
            elif is_solution(cell) and not is_task(cell):
                as_seen = [pair for pair in placed if pair[1] in present or pair[1] == place]
                cell.source, pictures = _written(as_seen, place, cell)
        if pictures:
            cell.attachments = from_dict(pictures)
        cell.id = f"cell-{position}"
        notebook.cells.append(cell)

    code_cells = [
        c for c in notebook.cells if c.cell_type == "code" and "fourbar" not in c.metadata
    ]
    lines = [line.strip() for cell in code_cells for line in cell.source.splitlines()]
    meddling = [line for line in lines if line not in given and _MEDDLING.search(line)]
    if not start_call(editions[-1])[1]:  # starting a public set again changes nothing
        meddling = [line for line in meddling if not _PLAIN_START.fullmatch(line)]
    warnings = [f"This line may interfere with the checks: {line[:100]}" for line in meddling[:1]]
    return notebook, notes, warnings
