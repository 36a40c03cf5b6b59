"""A class list, which may be a platform's own export of its gradebook."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, pairwise

from fourbar.errors import InputError
from fourbar.marking.names import letters, plain, same
from fourbar.marking.tables import Table, as_number, read_tables, tidy

# Best first: in Canvas's list, "ID" is the platform's number and "SIS User ID" the student's.
_ID_HEADINGS = ["studentid", "studentnumber", "idnumber", "sisuserid", "orgdefinedid"]
_ID_HEADINGS += ["sisloginid", "id"]
_FIRST = ("firstname", "givenname", "forename", "vorname", "voornaam", "prenom", "fornamn")
_LAST = ("lastname", "surname", "familyname", "nachname", "achternaam", "nomdefamille", "efternamn")
_FULL = ("name", "fullname", "student", "studentname")
_LIKE_AN_ID = re.compile(r"[^\s@]*\d{3}[^\s@]*|[^\W\d]{1,3}\d+")
_ERROR = re.compile(r"#(DIV/0!|N/A|NV|[^\W\d]+[!?]|#+)")  # a spreadsheet's, in place of a value
_NO_ID = re.compile(r"(?i)n/a|nan|null|none|tb[acd]|pending|unknown|0+|\W*")
_SPOILT = re.compile(r"(?i)\d([.,]\d+)?E\+\d+|\d{4}-\d\d-\d\d 00:00:00")  # past repair
_GROUPED = re.compile(r"\d{1,3}([. '’]\d{3})+")
# What stands for a name in a row of totals or units.
_SUMMARY = re.compile(
    r"(?i)((grand|class|sub) ?)?(total[es]?|totaal|sum(me|a)?|gesamt|average|mean|median|count"
    r"|moyenne|mittelwert|promedio|points possible|out of|maximum|minimum|units?)"
    r"( (of )?(students|marks?|points|score))?\W*\d*|[(\[][^()]*[)\]]|.*:"
)
# What stands alone, as a note or as a heading between rows; and Canvas's own dummy.
_NOTE = re.compile(
    r"(?i)(section|group|page) \w{1,2}\b.*|\d+ [a-z]{4,}|.*: .*|student, test|test student"
)
_STATUS = re.compile(r"stat(us|ut|o)|estado|estatus|etat")
_ENGLISH = {"Submitted for grading", "No submission", "Reopened"}  # states that are no draft
# Moodle's word for a participant, in any language, and then a number.
_PARTICIPANT = re.compile(r"(\D{5,}|[^\0-\x7f]{2,} ?)[1-9]\d*")
# How Canvas, Blackboard and Brightspace head a column of marks.
MARKS_HEADING = re.compile(r"(?is)(.*?) ?(\(\d+\)|\[.*\] ?\|\d+| Points Grade( <.*>)?)")
_Choices = dict[str, tuple[int, list[str]]]  # by label: a column, and the IDs taken from it


@dataclass
class Student:
    name: str
    number: str  # the platform's own
    cells: set[str]
    # The ways in which an export may name the student, each as `letters` gives it.
    handles: set[str]  # a username, say
    aliases: set[str]  # any words of the row in any order, so perhaps someone else's name
    remarks: list[list[str]] = field(default_factory=list)  # status and note, for their submission

    def is_called(self, name: str, platform: str) -> bool:
        """Does the name fit, in the right order? Wei Li's username may be liwei, or weili."""
        own = _forms([_spoken(self.name)])
        if platform == "Canvas":  # which puts the surname first
            forms = _forms(_turns(self.name)) or own or self.handles
        else:
            forms = own if own and " " in name else own | self.handles
        return letters(_spoken(name)) in forms


@dataclass(frozen=True)
class Roster:
    table: Table
    platform: str  # whose export it is, or ''
    column: str
    ids: list[str]  # for each row of the table; '' if it has none
    students: dict[str, Student]  # by ID
    notices: list[str] = field(default_factory=list)  # for the instructor, about the reading

    @cached_property
    def names(self) -> dict[str, str]:
        return {student: known.name for student, known in self.students.items()}

    @cached_property
    def _index(self) -> dict[tuple[str, str], list[str]]:
        index = defaultdict(list)
        for student, known in self.students.items():
            index["id", same(student)].append(student)
            index["number", known.number].append(student)
            for form in known.handles | known.aliases:
                index["name", form].append(student)
        return index

    @cached_property
    def mark_columns(self) -> list[int]:
        header = self.table.header
        if self.platform != "Moodle":
            return [n for n, name in enumerate(header) if MARKS_HEADING.fullmatch(tidy(name))]
        # In any language, the grade is just before the maximum, which is the same in every row.
        rows, found = [row for _, row in compress(self.table.rows, self.ids)], []
        for n in range(2, len(header) - 1):
            most, *others = {as_number(row[n + 1]) for row in rows} or {None}
            grades = [as_number(row[n]) for row in rows if tidy(row[n]) not in ("", "-")]
            if most and not others and all(g is not None and g <= most for g in grades):
                found.append(n)
        return found

    def listed(self, text: str) -> str | None:
        """Return an ID as the roster writes it, or None if it is not there."""
        return self._index.get(("id", same(text)), [None])[0]

    def resembling(self, name: str) -> set[str]:
        """Return everyone who has this name, with its words in any order."""
        return set(self._index.get(("name", letters(name)), ()))

    def numbered(self, name: str, number: str, typed: str = "") -> str | None:
        """Return the student who has this number on the platform.

        Moodle numbers a class afresh for each assignment, so there the name must fit as well.
        """
        for student in self._index.get(("number", number), ()) if number else ():
            known = self.students[student]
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
        fits = {student for student in alike if self.students[student].is_called(name, platform)}
        if own_numbers and number:  # which would have fitted anyone who has one
            fits = {student for student in fits if not self.students[student].number}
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
            worksheet = len(headings) > 5 or not (word.islower() or word.isupper())
            placed = heading in ("id", "identifier") or (n == 0 and heading not in _ID_HEADINGS)
            if 2 * count > len(table.rows) and worksheet and placed:
                return "Moodle", n
    return "", None


def _bare(cell: str) -> str:
    """Return a cell on one line, without the marks by which programs keep leading zeros."""
    text = plain(" ".join(cell.split()))
    return "" if _ERROR.fullmatch(text) else re.sub(r"""^[#']|^="(.*)"$""", r"\1", text)


def _as_id(cell: str) -> str:
    """Undo what a spreadsheet does to an ID that it takes for a number: 20,261,201.00."""
    number = re.fullmatch(r"(\d{1,3}(?:[,. '’]\d{3})+|\d+)(?:[.,]00?)?", cell)
    student = number[1].replace(",", "") if number else cell
    return "" if _NO_ID.fullmatch(student) else student


def _id_choices(table: Table) -> _Choices:
    """Return each way to take IDs from a column, by the name that --id-column knows it by.

    21.345.678 may be an ID as its owner writes it, or as a spreadsheet does: both are offered.
    """
    headings, choices = [*map(tidy, table.header)], {}
    for n, heading in enumerate(headings):
        label = heading if letters(heading) and headings.count(heading) == 1 else f"column {n + 1}"
        cells = [_as_id(_bare(cell)) for cell in table.column(n)]
        users = [cell.partition("@")[0] for cell in cells]
        if users != cells and len(set(users)) == len(set(cells)):
            choices[f"{label} before the @"] = n, users
        choices[label] = n, cells
        if any(map(_GROUPED.fullmatch, cells)):
            digits = [letters(cell) if _GROUPED.fullmatch(cell) else cell for cell in cells]
            choices[f"{label} in digits"] = n, digits
    return choices


def _id_column(table: Table, choices: _Choices, typed: Collection[str]) -> str:
    """Return the column that holds what most students typed; or else go by heading, or by form."""
    platform, own = _platform(table)
    ranks: dict[str, tuple[int, ...]] = {}
    for label, (n, cells) in choices.items():
        heading, values = letters(table.header[n]), [same(cell) for cell in cells if cell]
        # Moodle's numbers change with each assignment.
        if values and not MARKS_HEADING.fullmatch(label) and (platform, own) != ("Moodle", n):
            hits, email = len(set(values) & set(typed)), label.endswith("@")
            distinct = len(set(values)) > 0.9 * len(values) and 2 * len(values) >= len(cells)
            formed = 2 * len([*filter(_LIKE_AN_ID.fullmatch, values)]) > len(values)
            ranks[label] = (
                hits if distinct and 2 * hits > len(typed) else 0,
                len(_ID_HEADINGS) - _ID_HEADINGS.index(heading) if heading in _ID_HEADINGS else 0,
                distinct and formed and not email,
                platform == "Moodle" and (email or "@" in values[0]),  # it may have nothing better
            )
    if headed := {choices[label][0] for label, rank in ranks.items() if rank[1]}:
        for label, (hits, *rest) in ranks.items():  # one or two students cannot outvote a heading
            ranks[label] = (hits * (hits > 2 or headed == {choices[label][0]}), *rest)
    best = [label for label, rank in ranks.items() if any(rank) and rank == max(ranks.values())]
    if best and (len({choices[label][0] for label in best}) == 1 or ranks[best[0]][0]):
        return best[0]
    columns = ", ".join(map(repr, best or ranks))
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


def _read_table(data: bytes, name: str, id_column: str) -> tuple[Table, list[str]]:
    """Return the table of students, and what the instructor should know about its reading."""

    def fit(row: list[str]) -> int:
        """A header has a known heading. Failing that it is the widest row that holds no ID."""
        filled = [cell for cell in row if cell]
        headings = set(map(letters, filled)) - {""}
        data = any(_LIKE_AN_ID.fullmatch(_bare(cell)) for cell in filled[:3])
        data |= any("@" in cell or re.fullmatch(r"\w?\d{5,}\w?", _bare(cell)) for cell in filled)
        signs = letters(id_column) in headings, bool(headings & set(_ID_HEADINGS))
        score = 4 * signs[0] + 2 * signs[1] + (not data and len(filled) > 1)
        return score and 10_000 * score + len(filled)

    needed = f"a column {id_column or 'student_id'!r}. Name the column of IDs with --id-column."
    tables = read_tables(data, name, fit, needed)
    table = max(tables, key=lambda t: (fit([*map(tidy, t.header)]) // 10_000, len(t.rows)))
    if not table.rows:
        raise InputError(f"{name} has headings, but no students.")
    notices = [f"{other.place} is not read." for other in tables if other is not table]
    if table.code_page:
        notices.append(f"{name} is read as Windows-1252. If letters are wrong, save it as UTF-8.")
    return table, notices


def _read_states(roster: Roster) -> None:
    """Read Moodle's 'Draft (not submitted) - 2 days 3 hours late', in any language.

    Only a draft's state has brackets. What is overdue, or extended, has a colon or a year.
    """
    table, states = roster.table, Counter[str]()
    headings = [*map(letters, table.header)]
    columns = [n for n, heading in enumerate(headings) if _STATUS.fullmatch(heading)]
    columns += [n - 1 for n in roster.mark_columns]  # by default it is just before the grade
    if not columns:
        roster.notices.append("No column is headed Status, so drafts and late work are not seen.")
        return
    cells = zip(roster.ids, table.column(columns[0]), strict=True)
    for student, status in compress(cells, roster.ids):
        state, more, *_ = *_bare(status).rstrip(" -").split(" - "), ""
        states[state] += 1
        remarks = roster.students[student].remarks
        if state.endswith(")"):
            remarks.append(["check", f"Moodle has this only as a draft: {state}."])
        if re.search(r"\d", more) and not re.search(r":|\d{4}", more):
            remarks.append(["late", f"Moodle says: {more}."])
    if states.keys() - _ENGLISH and not any(state.endswith(")") for state in states):
        found = ", ".join(f"{state!r} ({count})" for state, count in states.most_common(5))
        roster.notices.append(
            f"No draft is seen under {tidy(table.header[columns[0]])!r}, which has {found}. If one "
            "of those means a draft, type (draft) after it in the roster, so that it is held."
        )


def _person(table: Table, raw: list[str], own: int | None, named: int | None) -> Student:
    """Return whom a row describes. `own` is the column of the platform's numbers."""
    row = [_bare(tidy(cell)) for cell in raw]
    cells = {letters(heading) or str(n): row[n] for n, heading in enumerate(table.header)}
    first, last = (" ".join(cells[h] for h in kind if h in cells) for kind in (_FIRST, _LAST))
    if first and not last:  # as in "Name, Vorname" and "Nom, Prénom"
        last = cells.pop("name", "") or cells.pop("nom", "")
    whole = f"{first} {last}".strip() if named is None or (first and last) else row[named]
    word, number = re.findall(r"(\D*)(\d*)", "" if own is None else _as_id(row[own]))[0]
    # Half of a name, or a short number, names nobody.
    texts = [whole, *(text for heading, text in cells.items() if heading not in _FIRST + _LAST)]
    texts = [text for text in texts if not re.fullmatch(r"\d{0,4}|[-\d]*[.,]\d+", text)]
    single = [text for text in texts if " " not in text]
    handles = _forms([*single, *(text.partition("@")[0] for text in single)])
    # First and last names may be under headings that are not known.
    texts += map(" ".join, pairwise(text for text in row if re.search(r"[^\W\d]", text)))
    orders = [
        order
        for text in texts
        for order in (text, _spoken(text), *_turns(text), " ".join(_spoken(text).split()[::-1]))
    ]
    return Student(whole, number, {*row, letters(word)} - {""}, handles, _forms(orders))


def _signs(student: str, person: Student) -> list[object]:
    """Return what a row has that a student's row may be expected to have."""
    signs = {"id": student, "digit": re.search(r"\d", student), "name": person.name}
    signs["number"] = person.number
    return [len(student), *(sign for sign, shown in signs.items() if shown)]


def _is_student(student: str, person: Student, first: str, usual: Counter[object]) -> bool:
    """Tell a student's row from one of totals, units or notes. `first` is its first filled cell.

    `usual` counts the rows that show each of the `_signs`.
    """
    if person.number and student:
        return True
    if _SUMMARY.fullmatch(person.name or first) or _NOTE.fullmatch(student or person.name):
        return False
    if not student:
        named = re.fullmatch(r"[^\W\d][^\d\s]*( [^\d\s]+){0,6}", person.name)
        return bool(person.number or (named and not usual["number"]))
    most = {sign for sign in ("name", "digit") if 2 * usual[sign] > usual["id"]}
    if "digit" in most and not re.search(r"\d", student):
        return " " in person.name and not _SUMMARY.fullmatch(student)
    near = sum(usual[len(student) + step] for step in (-1, 0, 1))
    if near == 1 < usual["id"] - 1 and re.fullmatch(r"\d{1,3}([.,]\d+)?", student):
        return False  # a count or a mean among longer IDs, whatever it is called
    return bool(person.name) or "name" not in most or usual[len(student)] > 1


def _is_same_person(one: Student, other: Student) -> bool:
    """Is this one student listed twice, as in two sections? Nothing that both rows give differs.

    If they give no name, email or number that is known for one, they must be the same throughout.
    """
    emails = [{same(cell) for cell in each.cells if "@" in cell} for each in (one, other)]
    words = [sorted(map(letters, _spoken(each.name).split())) for each in (one, other)]
    agree = [a == b for a, b in (emails, words, (one.number, other.number)) if a and b]
    return all(agree or [one.aliases == other.aliases])


def read_roster(data: bytes, name: str, id_column: str = "", typed: Collection[str] = ()) -> Roster:
    """Read a class list. `typed` is the IDs in the students' notebooks, as `same` gives them.

    They serve only to choose the column: given that, the same bytes always give the same roster.
    """
    table, notices = _read_table(data, name, id_column)
    choices, (platform, own), named = _id_choices(table), _platform(table), _name_column(table)
    wanted = id_column or _id_column(table, choices, typed)
    labels = (
        [wanted] if wanted in choices else [c for c in choices if letters(c) == letters(wanted)]
    )
    if len(labels) != 1:
        columns = ", ".join(map(repr, choices))
        raise InputError(f"--id-column {wanted!r} must name one column of {name}, from: {columns}.")
    roster, ids = Roster(table, platform, labels[0], [], {}, notices), choices[labels[0]][1]
    if not any(ids):
        raise InputError(f"{name} has no IDs in its column {roster.column!r}.")
    if roster.column.endswith("@"):
        notices.append(
            "Each ID is an email address up to its @. If students typed another, add its column."
        )

    people = [_person(table, raw, own, named) for _, raw in table.rows]
    usual = Counter(sign for signs in map(_signs, ids, people) for sign in signs)
    seen: dict[str, tuple[str, int]] = {}
    for (line, raw), student, person in zip(table.rows, ids, people, strict=True):
        first, place = next(filter(None, map(tidy, raw))), f"{table.place}, row {line}"
        if not _is_student(student, person, first, usual):
            roster.ids.append("")
            if student or platform != "Canvas":  # whose every export has such rows
                notices.append(f"{place} ({plain(first)[:40]}) is left out, as it is no student.")
            continue
        if _SPOILT.fullmatch(student):
            raise InputError(
                f"{place}: a spreadsheet has turned an ID into {student}. "
                "Export the list again, and keep that column as text."
            )
        if not student:
            # Canvas's number lasts from one export to the next, and Moodle's does not.
            student = f"{person.name} (no ID)".strip()
            if platform == "Canvas" or same(student) in seen:
                student = f"{person.name} (no ID, {person.number or line})".strip()
            notices.append(f"{place} has no ID, so the student is listed as {student!r}.")
        student, earlier = seen.setdefault(same(student), (student, line))
        if not _is_same_person(roster.students.setdefault(student, person), person):
            raise InputError(
                f"{place} has the ID {student}, and so has someone else in row {earlier}. "
                "Correct one of them, or empty it."
            )
        roster.ids.append(student)
    if platform == "Moodle":
        _read_states(roster)
    return roster
