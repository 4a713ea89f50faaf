"""Bytes from a file, and text from bytes."""

import codecs
import os
import re
import stat
import sys

from exactrawls.model import limits
from exactrawls.model.errors import InputError, LimitError
from exactrawls.text.messages import printable, quoted

FilePath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_FOREIGN = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"\x1f\x8b": "a gzip archive"}
_FENCE = re.compile(r"\s*```\w* *\n")  # left around text that was copied from a chat or a Markdown page
# An accent in UTF-8, which makes the file a mixture; or a word in another script.
_NOT_WESTERN = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|[\xa1-\xff]{4}")


def label(path: FilePath) -> str:
    """What messages call the file."""
    return "standard input" if path == "-" else printable(os.fspath(path))


def read_bytes(path: FilePath) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        if path == "-":
            if sys.stdin is None:
                raise InputError("standard input is closed; give a file")
            return within_limit(sys.stdin.buffer.read(limits.FILE_BYTES + 1), label(path))
        with open(path, "rb") as file:
            status = os.fstat(file.fileno())
            if stat.S_ISREG(status.st_mode) and status.st_size > limits.FILE_BYTES:
                raise too_large(label(path))
            return within_limit(file.read(limits.FILE_BYTES + 1), label(path))
    except OSError as error:
        raise InputError(f"cannot read {label(path)}: {error.strerror or error}; check the name of the file") from None
    except LimitError:
        raise
    except ValueError as error:
        raise InputError(f"cannot read {label(path)}: {error}; check the name of the file") from None


def within_limit(data: bytes, name: str) -> bytes:
    if len(data) > limits.FILE_BYTES:
        raise too_large(name)
    return data


def too_large(name: str) -> LimitError:
    return LimitError(
        f"{name} is larger than the limit of {limits.FILE_BYTES:,} bytes; check that it is the right file"
    )


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, with `\\n` ending each line, and the name of its encoding. A byte-order mark outranks `encoding`."""
    for mark, kind in _FOREIGN.items():
        if data.startswith(mark):
            raise InputError(f"it is {kind}; give a CSV file, a workbook, a PrefLib file or JSON")
    stated = next((name for mark, name in _MARKS if data.startswith(mark)), encoding) or _unmarked_utf16(data)
    used = stated or "UTF-8"
    try:
        text = data.decode(used)
    except LookupError:
        raise InputError(f"--encoding {quoted(used)} is unknown; give one such as utf-8, cp1250 or mac-roman") from None
    except UnicodeError as error:
        at = getattr(error, "start", 0)
        if stated or _NOT_WESTERN.search(data):
            raise _undecodable(data, at, used) from None
        try:
            text, used = data.decode("cp1252"), "Windows-1252"
        except UnicodeError:
            raise _undecodable(data, at, "UTF-8 or Windows-1252") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (at := text.find("\0")) >= 0:
        line = text.count("\n", 0, at) + 1
        raise InputError(f"line {line} holds a zero byte, as no text does; give CSV, a workbook, PrefLib or JSON")
    if fence := _FENCE.match(text):
        text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError("it is empty; check that it is the right file, and that it was saved")
    return text, used


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators put a zero in every other byte."""
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(min(len(data), 2000) // 8, 4 * min(even, odd)):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    return None


def _undecodable(data: bytes, at: int, encoding: str) -> InputError:
    if b"\0\0\0" in data[:2000] and not encoding.startswith("UTF-32"):
        return InputError("it is not text; give a CSV file, a workbook, a PrefLib file or JSON")
    line = len(data[: at + 1].splitlines())
    return InputError(
        f"line {line} is not {encoding} text; save the file as UTF-8, or name its code page with --encoding"
    )
