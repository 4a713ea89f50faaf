"""Any source of preferences, to a Problem and the notes on how it was read."""

import os
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from exactrawls.model import limits
from exactrawls.model.errors import InputError
from exactrawls.model.problem import Problem
from exactrawls.model.rankings import profile_rankings
from exactrawls.reading import documents
from exactrawls.reading.draft import Draft, finish
from exactrawls.reading.faults import located
from exactrawls.reading.headings import MTAV_HEADING
from exactrawls.reading.options import Options
from exactrawls.reading.sources.text import label, read_bytes, within_limit
from exactrawls.text.messages import counted, listing, printable


class Preferences(NamedTuple):
    """A problem, the notes on how it was read, and what the source told that a problem does not keep."""

    problem: Problem
    notes: list[str]
    silent: tuple[str, ...] = ()  # the agents who handed in nothing
    groups: Mapping[str, str] = MappingProxyType({})  # each agent's group, if there are groups
    reserved: Mapping[str, str] = MappingProxyType({})  # the object that is kept for an agent


def read_problem(source: Any, options: Options, name: str = "") -> Preferences:
    """Read a path, an open file, a Python value, or the bytes of the file `name`."""
    data = None
    if isinstance(source, str | os.PathLike):
        name, data = label(source), read_bytes(source)
    elif isinstance(source, bytes | bytearray):
        data = within_limit(bytes(source), "the data")
    elif callable(getattr(source, "read", None)):
        name, data = printable(str(getattr(source, "name", ""))), _content_of(source)
    with located(name):
        if data is None:
            from exactrawls.reading.shapes import draft_of_value

            draft = draft_of_value(source, options)
        else:
            draft = _draft_of_file(data, name, options)
        problem = _finished(draft, options)
    size = f"{counted(len(problem.agents), 'agent')}, {counted(len(problem.objects), 'object')}"
    summary = f"Read {name or 'the input'} as {draft.layout}: {size} ({listing(problem.objects, 4)})."
    return Preferences(problem, [summary, *(f"  {note}" for note in draft.notes + draft.doubts)])


def read_profile(profile: str, options: Options) -> Preferences:
    """Read `abc abc b(ac)`. It speaks for itself, so the notes tell only what the options changed."""
    with located("--profile"):
        draft = documents.draft_of_mapping({"preferences": profile_rankings(profile)}, "a profile")
        problem = _finished(draft, options)
    return Preferences(problem, [f"{note[0].upper()}{note[1:]}." for note in draft.notes])


def _content_of(file: Any) -> bytes:
    try:
        content = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the open file ({error}); give its path, or open it in binary mode") from None
    return within_limit(content.encode("utf-8-sig", "replace") if isinstance(content, str) else content, "the file")


def _draft_of_file(data: bytes, name: str, options: Options) -> Draft:
    from exactrawls.reading import preflib
    from exactrawls.reading.sources.files import Content

    content = Content.of(data, name, options.encoding)
    if content.is_json:
        from exactrawls.reading.shapes import draft_of_value

        document = content.json()
        if not isinstance(document, dict | list):
            raise InputError('the JSON holds a single value; give an object with "preferences"')
        return draft_of_value(document, options, "JSON")
    if _is_profile(content.text):
        return documents.draft_of_mapping({"preferences": profile_rankings(content.text)}, "a profile")
    if preflib.is_preflib(content.text, name):
        return preflib.draft_of_preflib(content.text)

    if MTAV_HEADING.search(content.text, 0, 10_000):
        raise InputError(
            "it is a result of MTAV, with no preferences; judge it with: exactrawls audit PREFERENCES FILE"
        )

    from exactrawls.reading.layouts import draft_of_grid, may_hold_preferences

    return draft_of_grid(content.grid(may_hold_preferences, options.sheet, "choose one with --sheet"), options)


def _is_profile(text: str) -> bool:
    """Whether the text is `abc abc bca`: words that all have the same letters, each once."""
    words = text.split() if len(text) < 10**6 else []
    if len(words) < 2 or not words[0].isalpha() or not 1 < len(words[0]) == len(set(words[0])):
        return False
    return len({"".join(sorted(word)) for word in words}) == 1


def _finished(draft: Draft, options: Options) -> Problem:
    if options.capacity is None and options.capacities is None:
        return finish(draft, options, None)

    from exactrawls.reading.capacities import add_capacities, capacity_of

    if options.capacities is not None:
        add_capacities(draft, options)
    return finish(draft, options, None if options.capacity is None else capacity_of(options.capacity, "--capacity"))
