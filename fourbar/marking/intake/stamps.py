"""Read the time that a platform has written into a file's name, or nbgrader into a receipt."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache
from itertools import product
from statistics import mode
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from babel.dates import get_month_names

from fourbar.marking.names import letters

_LANGUAGES = ("en", "ar", "cy", "da", "de", "es", "fr", "hi", "it", "nb", "nl", "pt", "sv", "tr")
# A name cannot hold the colon of 9:05, so it is left out or replaced.
_TIME = re.compile(r"(?<!\d)(\d{1,2})(?:[_.h-]?| | h )(\d\d)(?:(?<=[_.-]\d\d)[_.-](\d\d))?\D*$")
_AFTERNOON = re.compile(r"(?i)\bp\.? ?m\b|\dpm|下午|午後|오후|ÖS|\byh\b| م$")
_MORNING = re.compile(r"(?i)\ba\.? ?m\b|\dam|上午|午前|오전|ÖÖ|\byb\b| ص$")


@cache
def _months(word: str) -> set[int]:
    """Return the months whose names begin with this word, in any of the languages."""
    forms: Iterable[tuple[Any, str]] = product(("wide", "abbreviated"), _LANGUAGES)
    names = (get_month_names(form, locale=language).items() for form, language in forms)
    return {n for each in names for n, name in each if letters(name).startswith(word)}


def _day(text: str) -> tuple[int, int, int]:
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    words = [letters(word) for word in re.split(r"[\s\d]+", text)]
    if months := {month for word in words if len(word) > 2 for month in _months(word)}:
        (month,), (day, year) = months, sorted(numbers)
        return year, month, day
    first, second, third = numbers
    if first > 31:
        return first, second, third
    if "." in text:
        return third, second, first
    raise ValueError("the day and the month could be either way round")


def read_stamp(text: str) -> datetime | None:
    """Return the time in 'Jan 5, 2025 105 PM' or '9 oktober 2025 0905', or None if in doubt."""
    if time := _TIME.search(text):
        hour, minute, second = (int(part or 0) for part in time.groups())
        if _AFTERNOON.search(text) or _MORNING.search(text):
            hour = hour % 12 + 12 * bool(_AFTERNOON.search(text))
        with suppress(ValueError, OverflowError):
            return datetime(*_day(text[: time.start()]), hour, minute, second)
    return None


@cache
def _offset(abbreviation: str) -> timedelta | None:
    """Return the offset that an abbreviation, such as CEST, has here or else in most places."""
    times = [datetime(2025, month, 1).astimezone() for month in (1, 7)]
    if abbreviation not in (time.tzname() for time in times):
        zones = map(ZoneInfo, sorted(available_timezones()))
        times = [datetime(2025, month, 1, tzinfo=zone) for zone in zones for month in (1, 7)]
    return mode([time.utcoffset() for time in times if time.tzname() == abbreviation] or [None])


def read_receipt(text: str) -> datetime:
    """Return the time in '2026-10-25 02:30:00.000000 CEST' as UTC, or raise ValueError."""
    words = text.split()
    zone = words.pop() if words and words[-1][0].isalpha() else "UTC"
    time = datetime.fromisoformat(" ".join(words))
    offset = time.utcoffset() if zone == "UTC" else _offset(zone)
    return time.replace(tzinfo=None) - (offset or timedelta())
