"""From files as people keep them to a Problem or an Assignment.

Preferences pass through four stages, a folder each: `sources` (bytes to a grid), `tables` (its header and its agents'
rows), `layouts` (the readings that fit) and `drafts` (a reading applied, and made a problem by the options).
`choosing` asks a question where readings differ. JSON and PrefLib join at the last stage. `results` reads assignments.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from os import PathLike
from typing import Any, Literal

from exactrawls.model.errors import InputError
from exactrawls.model.problem import Problem


def read(
    source: Any,
    *,
    cells: Literal["ranks", "lists"] | None = None,
    ties: bool = False,
    unranked: Literal["last", "unacceptable"] | None = None,
    outside_option: bool = False,
    repeats: Literal["first"] | None = None,
    capacity: int | Fraction | str | None = None,
    capacities: str | PathLike[str] | bytes | Mapping[Any, Any] | None = None,
    sheet: str | int | None = None,
    header: bool | None = None,
    agent_column: str | int | Sequence[str | int] | None = None,
    columns: str | Sequence[str | int] | None = None,
    transpose: bool = False,
    encoding: str | None = None,
    best: Literal["highest", "lowest"] | None = None,
    scale: str | Sequence[str] | None = None,
    never: str | Sequence[str] | None = None,
    unordered: bool = False,
    resubmitted: Literal["latest", "first"] | None = None,
    capacity_column: str | int | None = None,
    capacity_row: str | None = None,
    groups: str | None = None,
    reserve: str | Sequence[str] | Mapping[Any, Any] | None = None,
    no_answer: Literal["indifferent"] | None = None,
) -> Problem:
    """Read preferences from a path, an open file, a dict, a list of rows, an array, a frame or a PrefLib instance.

    The keywords are the command line's reading options, which the manual's page on input describes.

    - Where the table lies in `source`: `sheet`, `header`, `agent_column`, `columns`, `transpose`, `encoding`.
    - What its `cells` mean: `best`, `scale`, `never`, `unordered`, `ties`.
    - What a gap or a second mention means: `unranked`, `no_answer`, `repeats`, `resubmitted`.
    - What there is to assign: `capacity`, `capacities`, `capacity_column`, `capacity_row`, `outside_option`, `groups`,
      and `reserve`, which may also map agents to objects.

    How it was read goes to the logger `exactrawls`, at the level INFO. If it can mean two things, the `InputError` has
    `questions`, each with a `cause`, a `place` and `cures`; a cure has a `label` and the `options` to pass.

    >>> er.read([["name", "north", "south"], ["Ana", 20, 80]], best="highest").ranking("Ana")
    ('south', 'north')
    """
    keywords = {name: value for name, value in locals().items() if name != "source"}

    import logging

    from exactrawls.reading.options import Options
    from exactrawls.reading.problems import read_problem

    try:
        problem, notes, *_ = read_problem(source, Options(**keywords))
    except InputError as error:
        for note in getattr(error, "notes", ()):
            logging.getLogger("exactrawls").info("%s", note)
        if " --" in str(error):
            error.add_note('In Python the options are keywords: ties=True, unranked="last", outside_option=True, ...')
        raise
    for note in notes:
        logging.getLogger("exactrawls").info("%s", note)
    return problem
