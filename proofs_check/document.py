"""Strict reading of JSON: what is not expected is rejected."""

import json
import re
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from io import BytesIO
from itertools import accumulate
from sys import intern
from typing import Any, NoReturn

FILE_BYTES = 512 * 2**20
PAIRS = 25_000_000  # the lengths of all the rankings, summed
CELLS = 25_000_000  # in a whole matrix
NAMES = 1_000_000
NESTING = 64
DIGITS = 50_000
RANK = 10**9
BITS = 2**34  # in all the numbers that are held at one time
PASSES = 10**9  # the steps of one loop within another

_NUMBER = re.compile(r"(0|-?[1-9][0-9]*)(?:/([1-9][0-9]*))?")


class Rejected(Exception):
    """The document does not prove its claim."""


class Unreadable(Rejected):
    """The file is missing, past a limit, or not JSON at all."""


class Mismatch(Rejected):
    """The document proves its claim, but `what` the user gave is not its own: "problem", "seed" or "fingerprint"."""

    def __init__(self, what: str, reason: str, detail: str = "") -> None:
        super().__init__(what, reason, detail)
        self.what, self.reason, self.detail = what, reason, detail

    def __str__(self) -> str:
        return self.reason


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def read_bytes(path: str) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            past = path != "-" and file.seekable() and file.seek(0, 2) > FILE_BYTES + file.seek(0)
            data = BytesIO()
            while not past and (block := file.read(2**20)):
                past = data.tell() + data.write(block) > FILE_BYTES
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}; check the name") from None
    if past:
        raise Unreadable(f"{path} is larger than the limit of {FILE_BYTES:,} bytes; check that it is the right file")
    return data.getvalue()


def nesting(data: bytes) -> int:
    """How deep the brackets of this UTF-8 JSON text go, found without parsing it."""
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(None, bytes(set(range(256)) - set(b'[]{}"'))).replace(b'""', b"")
    return max(accumulate(1 if mark in b"[{" else -1 for mark in b"".join(marks.split(b'"')[::2])), default=0)


def loads(data: bytes) -> Any:
    """Parse JSON that has no float and no repeated key."""
    try:
        text = data.decode(json.detect_encoding(data))
        if nesting(text.encode()) > NESTING:
            raise Unreadable(f"the JSON is nested deeper than the limit of {NESTING}; check that it is the right file")
        return json.loads(text, object_pairs_hook=_object, parse_float=_float, parse_constant=_float, parse_int=_int)
    except ValueError as error:
        place = f"line {error.lineno}, column {error.colno}" if isinstance(error, json.JSONDecodeError) else "not text"
        raise Unreadable(f"the document is not JSON ({place}); give the file that exactrawls wrote, unedited") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(found := dict(pairs)) == len(pairs), "an object has the same key twice")
    if len(found) > 100:  # a large lottery names few objects millions of times
        with suppress(TypeError):
            return dict(zip(found, map(intern, found.values())))
    return found


def _float(text: str) -> NoReturn:
    raise Rejected(f'{text[:40]} is a float; exact numbers are text, such as "1/2"')


def _int(text: str) -> int:
    require(len(text) <= 18, "a bare integer has more than 18 digits")
    return int(text)


def fields(value: Any, place: str, *names: str, optional: tuple[str, ...] = ()) -> list[Any]:
    """The named fields of an object that has them all and no others, then the optional ones (None if absent)."""
    for name in mapping(value, place):
        if value[name] is None or (name not in names and name not in optional):
            raise Rejected(f"{place} has the unknown or null field {name!r}")
    for name in names:
        if name not in value:
            raise Rejected(f"{place} lacks the field {name!r}")
    return [value.get(name) for name in names + optional]


def mapping(value: Any, place: str) -> dict[str, Any]:
    if type(value) is not dict:
        raise Rejected(f"{place} is not a JSON object")
    return value


def sequence(value: Any, place: str) -> list[Any]:
    if type(value) is not list:
        raise Rejected(f"{place} is not a list")
    return value


def integer(value: Any, place: str, least: int = 1, most: int = RANK) -> int:
    if type(value) is not int or not least <= value <= most:
        raise Rejected(f"{place} is not a whole number from {least} to {most}")
    return value


def number(value: Any, place: str) -> Fraction:
    """An exact number: text such as "3", "-2" or "1/2"."""
    if type(value) is not str or not (match := _NUMBER.fullmatch(value)):
        raise Rejected(f'{place} is not an exact number such as "1/2"')
    top, bottom = match.groups("1")
    if len(value) < 600:  # longer text goes through Decimal, because int() may refuse it
        return Fraction(int(top), int(bottom))
    require(max(len(top), len(bottom)) <= DIGITS, f"{place} has more than the limit of {DIGITS:,} digits")
    return Fraction(int(Decimal(top)), int(Decimal(bottom)))
