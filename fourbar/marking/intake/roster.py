"""A class list, which may be a platform's own export of its gradebook."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from fourbar.errors import InputError
from fourbar.marking.names import letters, plain, same
from fourbar.marking.tables import Table, read_tables, tidy

# Best first: in Canvas's list, "ID" is the platform's number and "SIS User ID" the student's.
_ID_HEADINGS = ("studentid", "studentnumber", "idnumber", "sisuserid", "orgdefinedid", "id")
_FIRST = ("firstname", "givenname", "forename", "vorname", "voornaam", "prenom", "fornamn")
_LAST = ("lastname", "surname", "familyname", "nachname", "achternaam", "nomdefamille", "efternamn")
_FULL = ("name", "fullname", "student", "studentname")
_LIKE_AN_ID = re.compile(r"[^\s@]*\d{3}[^\s@]*|[^\W\d]{1,3}\d+")
# Moodle's word for a participant, in any language, and then a number.
_PARTICIPANT = re.compile(r"(\D{5,}|[^\0-\x7f]{2,} ?)(\d+)")
# How Canvas, Blackboard and Brightspace head a column of marks.
MARKS_HEADING = re.compile(r"(?is)(.*?) ?(\(\d+\)|\[.*\] ?\|\d+| Points Grade( <.*>)?)")


@dataclass
class Student:
    """The ways in which an export may name a student, each as `letters` gives it."""

    name: str
    spellings: set[str] = field(default_factory=set)  # a username, say, or a name in spoken order
    sortable: set[str] = field(default_factory=set)  # surname first, as Canvas writes it
    turned: set[str] = field(default_factory=set)  # in another order, so perhaps someone else's
    number: str = ""  # the platform's own
    cells: set[str] = field(default_factory=set)
    remarks: list[list[str]] = field(default_factory=list)  # status and note, for their submission

    def is_called(self, name: str, platform: str) -> bool:
        """Does the name fit, in the right order? Wei Li's username may be liwei, or weili."""
        key, own = letters(_spoken(name)), letters(_spoken(self.name))
        turns = _forms(_turns(self.name))
        if platform == "Canvas":
            return key in self.sortable and not (turns and key == own and key not in turns)
        return key in self.spellings and not (" " in name and key != own and key in turns)


@dataclass(frozen=True)
class Roster:
    table: Table
    platform: str  # whose export it is, or ''
    column: str
    ids: list[str]  # for each row of the table; '' if it has none
    students: dict[str, Student]  # by ID
    notices: list[str] = field(default_factory=list)  # for the instructor, about the reading

    @property
    def names(self) -> dict[str, str]:
        return {student: known.name for student, known in self.students.items()}

    def listed(self, text: str) -> str | None:
        """Return an ID as the roster writes it, or None if it is not there."""
        return next((student for student in self.students if same(student) == same(text)), None)

    def resembling(self, name: str) -> set[str]:
        """Return everyone who has this name, with its words in any order."""
        key = letters(name)
        return {
            student
            for student, known in self.students.items()
            if key in known.spellings or key in known.sortable or key in known.turned
        }

    def numbered(self, name: str, number: str, typed: str = "") -> str | None:
        """Return the student who has this number on the platform.

        Moodle numbers a class afresh for each assignment, so there the name must fit as well.
        """
        for student, known in self.students.items():
            if number and known.number == number:
                hidden = not known.name or letters(name) in known.cells  # as "Participant"
                confirmed = hidden or same(typed) == same(student)
                if self.platform != "Moodle" or confirmed or student in self.resembling(name):
                    return student
        return None

    def find(self, name: str, number: str, platform: str = "", typed: str = "") -> str | None:
        """Return the ID of the one student who surely fits, or None."""
        own_numbers = platform in ("", self.platform)
        if found := (own_numbers and self.numbered(name, number, typed)) or self.listed(name):
            return found
        alike = self.resembling(name) | self.resembling(_spoken(name))
        fits = {
            student
            for student, known in self.students.items()
            if student in alike and known.is_called(name, platform)
            if not (own_numbers and number and known.number)  # or the number would have fitted
        }
        if len(fits) > 1:
            fits = {student for student in fits if number in self.students[student].cells}
        if len(fits) != 1:
            fits = {student for student in alike if same(student) == same(typed)}
        return min(fits) if fits else None


def _spoken(name: str) -> str:
    last, comma, first = name.partition(",")
    return f"{first} {last}" if comma else name


def _turns(name: str) -> list[str]:
    """Return a name with its first word, or first few, moved to the end."""
    words = _spoken(name).split()
    return [" ".join(words[n:] + words[:n]) for n in range(1, len(words))]


def _forms(texts: Iterable[str]) -> set[str]:
    """Some exports drop the accents from letters, and some drop the letters."""
    both = ((text, plain(text).encode("ascii", "ignore").decode()) for text in texts)
    return {letters(form) for pair in both for form in pair} - {""}


def _learn(student: Student, cells: dict[str, str], full: str) -> None:
    """Note the names in a row, whose cells are by heading. A short number names nobody."""
    whole = [text for heading, text in cells.items() if heading not in _FIRST + _LAST]
    for text in (full, *whole):
        if re.fullmatch(r"\d{0,4}|[-\d]*[.,]\d+", text):
            continue
        turns = _turns(text)
        student.spellings |= _forms([_spoken(text), text.partition("@")[0] * ("@" in text)])
        student.sortable |= _forms(turns if turns and "," not in text else [text])
        student.turned |= _forms([text, *turns, " ".join(reversed(_spoken(text).split()))])
    parts = [*cells.values()]  # first and last names may be under headings that are not known
    for pair in zip(parts, parts[1:], strict=False):
        student.turned |= _forms([" ".join(pair), " ".join(reversed(pair))])


def _platform(table: Table) -> tuple[str, int | None]:
    """Return whose export this is, and the column of the numbers that its file names carry."""
    headings = [letters(cell) for cell in table.header]
    # Canvas heads its names "Student", or with no space "LastName".
    named = "student" in headings or "LastName" in table.header
    if named and "id" in headings and {"sisuserid", "sisloginid", "section"} & set(headings):
        return "Canvas", headings.index("id")
    if any(heading == "endoflineindicator" or "pointsgrade" in heading for heading in headings):
        return "Brightspace", None
    if any(re.search(r"\] ?\|\d+$", heading.strip()) for heading in table.header):
        return "Blackboard", None
    for n, heading in enumerate(headings):
        words = Counter(m[1] for m in map(_PARTICIPANT.fullmatch, table.column(n)) if m)
        for word, count in words.most_common(1):
            # An ID such as student001 has the same form, but is not in so wide a table.
            worksheet = len(headings) > 5 or not word.islower()
            placed = heading in ("id", "identifier") or (n == 0 and heading not in _ID_HEADINGS)
            if 2 * count > len(table.rows) and worksheet and placed:
                return "Moodle", n
    return "", None


def _bare(cell: str) -> str:
    """Return a cell on one line, without the marks by which programs keep leading zeros."""
    return re.sub(r"""^[#']|^="(.*)"$""", r"\1", plain(" ".join(cell.split())))


def _id_column(table: Table, barred: int | None, typed: Collection[str]) -> int:
    """Return the column that holds what most students typed; or else go by heading, or by form."""
    headings = [letters(cell) for cell in table.header]
    ranks = {}
    for n, heading in enumerate(headings):
        values = [same(_bare(cell)) for cell in table.column(n) if cell]
        if not values or MARKS_HEADING.fullmatch(table.header[n]) or n == barred:
            continue
        hits = len(set(values) & set(typed))
        known = heading in _ID_HEADINGS
        distinct = len(set(values)) > 0.9 * len(values) and 2 * len(values) >= len(table.rows)
        ranks[n] = (
            hits if distinct and 2 * hits > len(typed) else 0,
            len(_ID_HEADINGS) - _ID_HEADINGS.index(heading) if known else 0,
            distinct and 2 * len([*filter(_LIKE_AN_ID.fullmatch, values)]) > len(values),
        )
    if any(rank[1] for rank in ranks.values()):  # one or two students cannot outvote a heading
        ranks = {n: (rank[0] * (rank[0] > 2), *rank[1:]) for n, rank in ranks.items()}
    best = [n for n, rank in ranks.items() if any(rank) and rank == max(ranks.values())]
    if best and (len(best) == 1 or any(ranks[best[0]][:2])):
        return best[0]
    columns = ", ".join(repr(tidy(table.header[n])) for n in best or ranks)
    problem = "more than one column that could hold the IDs" if best else "no IDs that stand out"
    raise InputError(f"{table.place} has {problem}. Choose with --id-column, from: {columns}.")


def _name_column(table: Table) -> int | None:
    """Return the column of full names: by its heading, or else the first that holds such names."""
    for n, heading in enumerate(map(letters, table.header)):
        if heading in _FULL:
            return n
    for n in range(len(table.header)):
        names = {cell for cell in table.column(n) if re.fullmatch(r"[^\d@]+", cell)}
        several = [name for name in names if " " in name or not name.isascii()]
        if 2 * len(several) > len(table.rows):
            return n
    return None


def _read_table(data: bytes, name: str, id_column: str) -> Table:
    wanted = (letters(id_column),) if id_column else _ID_HEADINGS

    def fit(row: list[str]) -> int:
        """A header has a known heading. Failing that it is the widest row that holds no ID."""
        filled = [cell for cell in row if cell]
        if any(letters(cell) in wanted for cell in filled):
            return 10_000 + len(filled)
        data = any(_LIKE_AN_ID.fullmatch(_bare(cell)) or "@" in cell for cell in filled[:3])
        return 0 if id_column or data or len(filled) < 2 else len(filled)

    needed = f"a column {id_column or 'student_id'!r}. Name the column of IDs with --id-column."
    tables = read_tables(data, name, fit, needed)
    return max(tables, key=lambda table: (fit(table.header) > 10_000, len(table.rows)))


def read_roster(data: bytes, name: str, id_column: str = "", typed: Collection[str] = ()) -> Roster:
    """Read a class list. `typed` is the IDs in the students' notebooks, as `same` gives them."""
    table = _read_table(data, name, id_column)
    if not table.rows:
        raise InputError(f"{name} has headings, but no students.")
    headings, (platform, own) = [letters(cell) for cell in table.header], _platform(table)
    barred = own if platform == "Moodle" else None  # its numbers change with each assignment
    column = headings.index(letters(id_column)) if id_column else _id_column(table, barred, typed)
    if not any(table.column(column)):
        raise InputError(f"{name} has no IDs in its column {table.header[column]!r}.")

    roster = Roster(table, platform, tidy(table.header[column]), [], {})
    spelt: dict[str, str] = {}
    named = _name_column(table)
    for line, raw in table.rows:
        row = [_bare(tidy(cell)) for cell in raw]
        word, number = re.findall(r"(\D*)(\d*)", "" if own is None else row[own])[0]
        student = row[column] if own is None or number else ""  # "Points Possible" is no student
        if re.fullmatch(
            r"(?i)\d([.,]\d+)?E\+\d+|\d+[.,]0+|\d{1,3}([,. ']\d{3})+([.,]0+)?", student
        ):
            raise InputError(
                f"{name}, row {line}: a spreadsheet has turned an ID into the number {student}. "
                "Export the list again, and keep that column as text."
            )
        roster.ids.append(spelt.setdefault(same(student), student))
        if not student:
            continue
        known = roster.students.setdefault(roster.ids[-1], Student(""))
        cells = {heading or str(n): row[n] for n, heading in enumerate(headings)}
        first, last = (" ".join(cells[h] for h in kind if h in cells) for kind in (_FIRST, _LAST))
        if first and not last:  # as in "Name, Vorname" and "Nom, Prénom"
            last = cells.pop("name", "") or cells.pop("nom", "")
        whole = f"{first} {last}" if first and last else "" if named is None else row[named]
        known.name, known.number = known.name or whole, known.number or number
        known.cells |= {*row, letters(word)} - {""}
        _learn(known, cells, f"{last}, {first}" if first and last else "")
    return roster
