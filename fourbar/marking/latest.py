"""Which of all that a student has handed in is the work to mark."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from fourbar.marking.identity import person
from fourbar.marking.ledger import HandedIn
from fourbar.marking.names import same

SAME_TIME = timedelta(minutes=2)  # copying or zipping gives files dates as close as this


def _order(one: HandedIn, other: HandedIn, margin: timedelta = SAME_TIME) -> int:
    """Return 1 if `one` is known to be the later, -1 if `other` is, and otherwise 0."""
    if one.time and other.time and one.time != other.time:
        return 1 if one.time > other.time else -1
    if one.attempt and other.attempt and one.attempt != other.attempt:
        return 1 if one.attempt > other.attempt else -1
    if one.dated and other.dated:
        gap = datetime.fromisoformat(one.dated) - datetime.fromisoformat(other.dated)
        return (gap > margin) - (gap < -margin)
    return 0


def latest(handed_in: list[HandedIn]) -> HandedIn:
    """Return the last usable one: by the platform, or else the files' dates, or else as given."""
    best, *others = [each for each in handed_in if each.digest] or handed_in
    seen = {best.digest, *best.replaced}
    for new in others:
        # Work that was once replaced comes back only if it is known to be later.
        returns = new.digest in seen and new.digest != best.digest
        if new.forced or (
            _order(new, best, timedelta()) > 0 if returns else _order(new, best) >= 0
        ):
            best = new
        seen |= {new.digest, *new.replaced}
    return best


def is_settled(one: HandedIn, other: HandedIn) -> bool:
    """Has the platform said which of the two is the later? A file's date may be that of a copy."""
    return bool(one.time and other.time or one.attempt and other.attempt)


def doubts(best: HandedIn, handed_in: list[HandedIn], student: str) -> Iterator[str]:
    """Say why another file might be the one that should count."""
    known = bool(best.time or best.attempt)
    earlier = [each for each in handed_in if each.n < best.n and each.digest]
    replaced = {*best.replaced, *(each.digest for each in earlier)}
    forced = any(each.forced for each in handed_in)
    for other in handed_in:
        is_later = (_order(other, best) or other.n - best.n) > 0
        if not best.digest or other.digest == best.digest:
            continue
        if not other.digest:
            yield from (f"{note} The earlier file stands." for _, note in other.remarks * is_later)
        elif person(other) != person(best):
            yield f"This replaces {other.file}, which has the same ID."
        elif forced and _order(other, best) >= (0 if best.forced else 1):
            yield f"With --force, this replaces {other.file}, which may be the later."
        elif other.typed_id and same(student) != same(best.typed_id) != same(other.typed_id):
            yield f"This replaces {other.file}, which has the ID {other.typed_id}."
        elif known and (other.time or other.attempt):
            continue  # the platform has settled it
        elif (known and other.dated) or (best.dated and (other.time or other.attempt)):
            yield f"This replaces {other.file}, which came another way and may be the later."
        elif other.n > best.n and other.digest not in replaced:
            yield f"{other.file} was given afterwards, but only its date says that it is older."
        elif other.n < best.n and any(
            each.digest == best.digest and each.n < other.n for each in earlier
        ):
            yield f"This goes back to an earlier version, and replaces {other.file}."
