"""Read a submitted notebook, trusting nothing in it but its cells' text and pictures."""

import ast
import hashlib
import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from nbformat import from_dict
from nbgrader.utils import compute_checksum

from fourbar.marking.intake.archive import Unreadable
from fourbar.marking.names import plain

_TYPED = re.compile(
    r"""^[ \t]*STUDENT_ID\s*(?::\s*str\s*)?=[ \t]*(?:[ru]?(["']+)(.*?)\1|([^#\n]*))""", re.MULTILINE
)
_INLINE = re.compile(r"data:(image/[\w+]+);base64,([\w+/=]+)")
PICTURES = ("image/png", "image/jpeg", "image/gif", "image/webp", "image/svg+xml")
Attachments = dict[str, dict[str, str]]  # as in Jupyter: name, media type, base64


@dataclass(frozen=True)
class Cell:
    kind: str
    source: str
    grade_id: str = ""
    cell_id: str = ""
    attachments: Attachments = field(default_factory=dict)
    intact: bool = False  # it is as it was handed out, in whichever version of the set
    ran_clean: bool = False  # when the student last ran it, there was no error
    graded: bool = False


def squeezed(source: str) -> str:
    """Return text without its white space, which editors change."""
    return "".join(source.split())


def uncommented(source: str) -> str:
    return re.sub(r"""("[^"\n]*"|'[^'\n]*')|#.*""", r"\1", source)


def names_in(source: str) -> set[str]:
    """Return the names in some code, apart from those that every check has."""
    return set(re.findall(r"[^\W\d]\w*", uncommented(source))) - {"sheet", "check"}


def _pictures(stored: dict, source: str) -> tuple[str, Attachments]:
    """Return a text cell with its pasted pictures, all as attachments. Colab puts them inline."""
    found: Attachments = {}

    def attach(match: re.Match[str]) -> str:
        name = hashlib.sha256(match[2].encode()).hexdigest()[:8]
        found[name] = {match[1]: match[2]}
        return f"attachment:{name}"

    source = _INLINE.sub(attach, source)
    with suppress(KeyError, TypeError, AttributeError):
        for name, forms in stored["attachments"].items():
            found[name] = {kind: squeezed("".join(data)) for kind, data in forms.items()}
    return source, found


def _cell(stored: dict) -> Cell:
    source = "".join(stored.get("source") or "").encode(errors="replace").decode()
    source = source.replace("\r\n", "\n")
    grade_id, pictures = "", Attachments()
    intact = ran_clean = graded = False
    with suppress(KeyError, TypeError, AttributeError, ValueError):
        flags = stored["metadata"]["nbgrader"]
        grade_id, graded = str(flags["grade_id"]), bool(flags.get("grade"))
        intact = flags["checksum"] == compute_checksum(from_dict(stored | {"source": source}))
    with suppress(KeyError, TypeError):
        failed = any(output["output_type"] == "error" for output in stored["outputs"])
        ran_clean = bool(stored["execution_count"] or stored["outputs"]) and not failed
    kind = stored["cell_type"] if stored["cell_type"] in ("code", "markdown") else "raw"
    if kind != "code":
        source, pictures = _pictures(stored, source)
    cell_id = str(stored.get("id", ""))
    return Cell(kind, source, grade_id, cell_id, pictures, intact, ran_clean, graded)


def parse(data: bytes) -> list[Cell]:
    """Return the cells of a notebook file, even one that Jupyter's own schema would refuse."""
    if not data.strip():
        raise Unreadable("it is empty")
    try:
        return [_cell(cell) for cell in json.loads(data)["cells"]]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise Unreadable("it is damaged, or is not a Jupyter notebook") from None


def typed_id(cells: list[Cell]) -> str:
    """Return the ID that the student typed, or '' if there is none."""
    code = "\n".join(cell.source for cell in cells if cell.kind == "code")
    found = [plain(match[2] or match[3] or "") for match in _TYPED.finditer(code)]
    return next((text[:200] for text in reversed(found) if text.strip(".")), "")


def start_call(cells: list[Cell]) -> tuple[str, str]:
    """Return the set's number and the key in the notebook's call to `course.start`, or ''."""
    code = "\n".join(cell.source for cell in cells if cell.kind == "code")
    match = re.search(r"(?m)^[^#\n]*\b(course\.start\(\s*([^,)]*)(?:[^()]|\([^()]*\))*\)?)", code)
    if not match:
        return "", ""
    with suppress(SyntaxError, ValueError, AttributeError, IndexError):
        call: Any = ast.parse(match[1], mode="eval").body
        key = [*call.args[2:], *(word.value for word in call.keywords if word.arg == "key")][0]
        named = re.search(rf"(?m)^{re.escape(ast.unparse(key))}\s*=\s*(.*)", code)
        return match[2], str(ast.literal_eval(named[1] if named else key))
    return match[2], ""
