"""Any source of preferences, to a Problem and the notes on how it was read."""

import os
from fractions import Fraction
from typing import Any

from exactrawls.formats.reading import documents
from exactrawls.formats.reading.draft import Draft, finish
from exactrawls.formats.reading.faults import located
from exactrawls.formats.reading.files import Content
from exactrawls.formats.reading.options import Options
from exactrawls.formats.reading.text import label, read_bytes
from exactrawls.model.errors import InputError
from exactrawls.model.numbers import exact
from exactrawls.model.problem import Problem
from exactrawls.model.rankings import profile_rankings
from exactrawls.model.text import counted


def read_problem(source: Any, options: Options) -> tuple[Problem, list[str]]:
    name = label(source)
    data = read_bytes(source)
    with located(name):
        content = Content.of(data, name, options.encoding)
        if content.is_json:
            draft = documents.draft_of_mapping(content.json(), "JSON")
        else:
            from exactrawls.formats.reading.rank_tables import draft_of_plain

            draft = draft_of_plain(content.grid(bool), options)
        return finish(draft, options, None if options.capacity is None else exact(options.capacity, "--capacity")), [
            f"read {name} as {draft.layout}"
        ]


def read_profile(profile: str, options: Options) -> tuple[Problem, list[str]]:
    draft = documents.draft_of_mapping({"preferences": profile_rankings(profile)}, "a profile")
    return finish(
        draft, options, None if options.capacity is None else exact(options.capacity, "--capacity")
    ), draft.notes
