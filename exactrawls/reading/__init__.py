"""From files as people keep them to a Problem or an Assignment.

Preferences go one way: bytes → text or workbook → `Grid` of clean cells → `Draft` (by layout) → `Problem` (by the
reading options). JSON, PrefLib and Python values join that path at the grid or at the draft.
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
    capacities: str | PathLike[str] | Mapping[Any, Any] | None = None,
    sheet: str | int | None = None,
    header: bool | None = None,
    agent_column: str | int | None = None,
    columns: str | Sequence[str | int] | None = None,
    transpose: bool = False,
    encoding: str | None = None,
) -> Problem:
    """Read preferences from a path, an open file, a dict, a list of rows, an array, a frame or a PrefLib instance.

    The keywords are the command line's reading options. How the source was read goes to the logger `exactrawls`,
    at the level INFO.
    """
    keywords = {name: value for name, value in locals().items() if name != "source"}

    import logging

    from exactrawls.reading.options import Options
    from exactrawls.reading.problems import read_problem

    try:
        problem, notes, *_ = read_problem(source, Options(**keywords))
    except InputError as error:
        if " --" in str(error):
            error.add_note('In Python the options are keywords: ties=True, unranked="last", outside_option=True, ...')
        raise
    for note in notes:
        logging.getLogger("exactrawls").info("%s", note)
    return problem
