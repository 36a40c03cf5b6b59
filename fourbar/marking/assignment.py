"""Find an exercise set, and have nbgrader make the students' version of it."""

import copy
import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors as steps
from nbgrader import utils

from fourbar.errors import InputError
from fourbar.marking.notebooks import Cell

_CHECKOUT = Path(__file__).resolve().parents[2]
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


@dataclass(frozen=True)
class Question:
    name: str
    title: str
    points: float
    by_hand: bool
    rubric: str = ""  # for a written answer: the model answer, and any mark scheme
    answer_cell: str = ""  # where nbgrader keeps a comment on it


@dataclass(frozen=True)
class Assignment:
    folder: Path
    files: dict[str, bytes]  # all of the set's folder, by relative path
    solution: NotebookNode
    master: NotebookNode  # no solutions, but with the hidden tests
    release: NotebookNode  # what students get
    questions: list[Question]
    earlier: Sequence[list[Cell]] = ()  # what students got in earlier releases of the course

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def points(self) -> float:
        return sum(question.points for question in self.questions)

    @property
    def notebook(self) -> str:
        return self.name + ".ipynb"

    @property
    def handed_out(self) -> list[Cell]:
        """Every cell that students have been given, in any release."""
        return [cell for edition in (as_cells(self.release), *self.earlier) for cell in edition]

    @property
    def support(self) -> dict[str, bytes]:
        """The files that go beside the notebook."""
        return {name: data for name, data in self.files.items() if not name.endswith(".ipynb")}


def digest(files: dict[str, bytes]) -> str:
    """Return a fingerprint of some files' names and contents."""
    each = [(name, hashlib.sha256(data).hexdigest()) for name, data in sorted(files.items())]
    return hashlib.sha256(ascii(each).encode()).hexdigest()


def grade_id(cell: NotebookNode) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def as_cells(notebook: NotebookNode) -> list[Cell]:
    return [Cell(c.cell_type, c.source, grade_id(c), c.get("id", "")) for c in notebook.cells]


def is_question(cell: NotebookNode) -> bool:
    return utils.is_grade(cell) or utils.is_task(cell)


def is_test(cell: NotebookNode) -> bool:
    return utils.is_grade(cell) and not utils.is_solution(cell) and cell.cell_type == "code"


def is_named(name: str, wanted: str) -> bool:
    """Is `wanted` the name or the number of the set called `name`?"""
    wanted, number = Path(wanted).name.removesuffix(".ipynb"), name.partition("_")[0]
    if wanted.isdecimal() and number.isdecimal():
        return int(wanted) == int(number)
    return wanted.casefold() == name.casefold()


def find_set(wanted: str, source: str) -> Path:
    """Return the folder of a set, within `source` or else among the course's solutions."""
    roots = [Path(source)] if source else [Path("solutions"), _CHECKOUT / "solutions"]
    known = []
    for root in (root.resolve() for root in roots if root.is_dir()):
        sets = [f for f in (root, *sorted(root.iterdir())) if (f / f"{f.name}.ipynb").is_file()]
        found = [folder for folder in sets if is_named(folder.name, wanted)]
        if len(found) == 1:
            return found[0]
        if found:
            names = " or ".join(folder.name for folder in found)
            raise InputError(f"Set {wanted} could be {names}. Give its full name.")
        known += [folder.name for folder in sets]
    if known:
        raise InputError(f"There is no set {wanted!r}. Choose from: {', '.join(sorted({*known}))}.")
    if source:
        raise InputError(f"--source {source} holds no sets. Each is NN_name/NN_name.ipynb.")
    raise InputError(
        "Marking needs the solutions, which are in the course's repository but not in the "
        "installed package. Run this in a copy of the repository, or give --source with the "
        "path of its solutions folder or of your own."
    )


def _through(notebook: NotebookNode, *chain: steps.NbGraderPreprocessor) -> NotebookNode:
    notebook = copy.deepcopy(notebook)
    for step in chain:
        notebook, _ = step.preprocess(notebook, {})
    return notebook


def _questions(release: NotebookNode, solution: NotebookNode) -> list[Question]:
    found, title, answer, rubric = [], "", "", []
    for cell, solved in zip(release.cells, solution.cells, strict=True):
        if cell.cell_type == "markdown":
            title = [title, *re.findall(r"^#+ +(.+)", cell.source, re.MULTILINE)][-1]
        if utils.is_solution(cell) or utils.is_task(cell):
            answer = grade_id(cell)
        rubric += re.findall(r"(?s)BEGIN MARK SCHEME[^\n]*\n(.*?)\n[^\n]*END MARK", solved.source)
        if is_question(cell):
            name, points = grade_id(cell), float(cell.metadata.nbgrader.points)
            model = [solved.source] if utils.is_solution(cell) else []
            words = "\n\n".join(model + rubric).replace("**Rubric.**", "Rubric:")
            found.append(Question(name, title or name, points, not is_test(cell), words, answer))
            title, answer, rubric = "", "", []
    return found


def _earlier(name: str) -> list[list[Cell]]:
    """Read editions/: for each release and set, every cell's kind, text and nbgrader id."""
    files = sorted(Path(__file__).with_name("editions").glob("*.json"))
    editions = (json.loads(path.read_bytes()).get(name) for path in files)
    return [[Cell(*cell) for cell in cells] for cells in editions if cells]


def load(folder: Path) -> Assignment:
    """Read a set's source, with the steps of `nbgrader generate_assignment`."""
    inside = {path.relative_to(folder): path for path in folder.rglob("*") if path.is_file()}
    files = {
        name.as_posix(): path.read_bytes()
        for name, path in inside.items()
        if not any(part.startswith((".", "__pycache__")) for part in name.parts)
    }
    path = folder / f"{folder.name}.ipynb"
    try:
        solution = nbformat.reads(files[path.name].decode("utf-8-sig"), as_version=4)
        solution.metadata.setdefault("kernelspec", _KERNEL)
        master = _through(
            solution,
            steps.CheckCellMetadata(),
            steps.LockCells(),
            steps.ClearSolutions(code_stub={"python": "# your work goes here"}),
            steps.ClearOutput(),
            steps.ClearMarkScheme(enforce_metadata=False),
            steps.ComputeChecksums(),
        )
        release = _through(master, steps.ClearHiddenTests(), steps.ComputeChecksums())
    except Exception as error:  # nbgrader and nbformat raise many kinds
        raise InputError(f"{path} is not a source notebook for nbgrader: {error}") from None
    if not (questions := _questions(release, solution)):
        raise InputError(f"{path} has no graded cells, so there is nothing to mark.")
    if all(a.source == b.source for a, b in zip(solution.cells, release.cells, strict=True)):
        raise InputError(f"{path} is the students' version. Give --source the solutions.")
    return Assignment(folder, files, solution, master, release, questions, _earlier(folder.name))
