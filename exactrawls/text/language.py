"""Messages in the user's language.

A message is written once, in English, where it is used: `say("row {row} has no name", row=7)`. The files in the folder
of another language map each such template to its translation, and the tests find any that is missing.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

LANGUAGES = ("en", "es")

_spoken: ContextVar[str] = ContextVar("language", default="en")
_rewording: ContextVar[Callable[[str], str]] = ContextVar("rewording", default=str)


def spoken() -> str:
    """The code of the language in use."""
    return _spoken.get()


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Word the messages made inside this block in one of `LANGUAGES`."""
    token = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(token)


@contextmanager
def reworded(change: Callable[[str], str]) -> Iterator[None]:
    """Pass each English template of this block through `change`. The values in its blanks, which are users', stay."""
    token = _rewording.set(change)
    try:
        yield
    finally:
        _rewording.reset(token)


def say(template: str, /, **values: object) -> str:
    """The template, translated, with its blanks filled. It must be a literal, here or inside `phrase`."""
    return translated(template).format(**values)


def phrase(template: str, /) -> str:
    """Mark a template that is kept in a table, for `say` to translate when it is used."""
    return template


def translated(text: str) -> str:
    code = _spoken.get()
    return _rewording.get()(text) if code == "en" else catalog(code).get(text, text)


@cache
def catalog(code: str) -> dict[str, str]:
    """Every translation into one language, by its English template."""
    import tomllib
    from importlib.resources import files

    entries: dict[str, str] = {}
    for file in files(__package__).joinpath(code).iterdir():
        entries |= tomllib.loads(file.read_text("utf-8"))
    return entries
