"""JSON documents as text, and files written so that nothing is lost."""

import json
import os
from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from exactrawls.model.errors import InputError
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import UNPRINTABLE, printable

Document = dict[str, Any]

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode
_encode_broken = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",\n", ": ")).encode


def envelope(kind: str, version: int = 1) -> Document:
    """The two fields that open every document."""
    return {"format": f"exactrawls-{kind}", "version": version}


def dumps(document: Mapping[str, Any]) -> str:
    """The same text on every run, with a line for each agent, step or matching."""
    return _layout(document, "") + "\n"


def _layout(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, list):
        if value and isinstance(value[0], Mapping):
            return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    elif isinstance(value, Mapping):
        for kind in set(map(type, value.values())):
            if issubclass(kind, Mapping) or (len(indent) < 3 and issubclass(kind, list)):
                return f"{{\n{inner}{_members(value, inner)}\n{indent}}}"
    return _flat(value)


def _members(value: Mapping[str, Any], indent: str) -> str:
    """A line for each member. Many plain rows are written in one call, and parted where a bracket meets a comma."""
    rows = value.values()
    if len(rows) > 20 and set(map(type, value)) == {str} and (kinds := set(map(type, rows))) in ({dict}, {list}):
        cells = chain.from_iterable(map(dict.values, rows) if dict in kinds else rows)
        if set(map(type, cells)) <= {str, int}:
            end = "}" if dict in kinds else "]"
            text = _encode_broken(dict(value))[1:-1].replace(f"{end},\n", f"{end}\0").replace("\n", " ")
            lines = text.split("\0")
            return f",\n{indent}".join(lines if text.isascii() and "\x7f" not in text else map(_escaped, lines))
    return f",\n{indent}".join([f"{_flat(key)}: {_layout(item, indent)}" for key, item in value.items()])


def _flat(value: Any) -> str:
    return _escaped(_encode(value))


def _escaped(text: str) -> str:
    return text if text.isprintable() else UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def write_atomically(path: str | os.PathLike[str], content: bytes | Iterable[str]) -> None:
    """Replace the file in one step, so that a reader sees the old content or the new and never a part.

    A large text may come in pieces, which are written one by one.
    """
    data = (
        [content] if isinstance(content, bytes) else map(str.encode, [content] if isinstance(content, str) else content)
    )
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            with open(path, "wb") as device:
                device.writelines(data)
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
        try:
            with draft.open("xb") as file:
                file.writelines(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode & 0o777)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        cause = phrase("cannot write {path}: {reason}; choose a folder that you can write to")
        raise InputError(say(cause, path=printable(os.fspath(path)), reason=error.strerror)) from None
