"""Assignments made elsewhere: JSON, matrices, pairs, and the result text of the MTAV program."""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactrawls.model.assignment import Assignment, from_rows
from exactrawls.model.errors import InputError
from exactrawls.model.problem import Problem
from exactrawls.reading import matrices
from exactrawls.reading.documents import holder
from exactrawls.reading.faults import located
from exactrawls.reading.headings import MTAV_HEADING
from exactrawls.reading.matrices import Matrix
from exactrawls.reading.names import plain
from exactrawls.reading.recovery import FINEST, recover
from exactrawls.reading.sources.files import Content
from exactrawls.reading.sources.spelling import clean
from exactrawls.reading.sources.text import FilePath, label, read_bytes
from exactrawls.text.messages import quoted

_PRINTED_ARRAY = re.compile(r"\s*\[\[[-+0-9.e\s\[\]]*+")
_ARROW = re.compile(r"(.+?)\s*(?:->|→|=>|\s:\s)\s*(.+)")


def read_assignment(path: FilePath, problem: Problem) -> tuple[Assignment, list[str]]:
    """The file's assignment of this problem, and notes for the user on how it was read and what was recovered."""
    data, name, notes = read_bytes(path), label(path), list[str]()
    with located(name):
        content = Content.of(data, name)
        if _PRINTED_ARRAY.fullmatch(content.text):  # NumPy wraps a long row, so only a bracket ends one
            rows = (" ".join(row.replace("[", " ").split()) for row in content.text.split("]"))
            content = replace(content, name="", text="\n".join(rows))
        if content.is_json:
            matrix = _of_document(content.json(), problem, notes)
        elif start := MTAV_HEADING.search(content.text, 0, 10_000):
            matrix = _of_mtav(content.text, start.end(), problem)
        elif arrows := _of_arrows(content.text, problem):
            matrix = arrows
        else:
            matrix = matrices.of_grid(content.grid(lambda grid: matrices.fits(grid, problem)), problem)
        printed = _probabilities(matrix)
        cells = [{o: cell for o, cell in row.items() if cell in printed} for row in matrix.complete()]
        values, recovered = recover(problem, cells, printed)
    x = from_rows(problem, ({o: values[cell] for o, cell in row.items()} for row in cells))
    return x, [f"Read {name} as {matrix.layout}.", *(f"  {note}" for note in notes + recovered)]


def _of_document(document: Any, problem: Problem, notes: list[str]) -> Matrix:
    # A draw holds both: its result is the matching, and the assignment is that of its lottery.
    field = "matching" if holder(document, "matching") else "assignment"
    if (found := holder(document, field)) is None:
        if isinstance(document, Mapping) and {"format", "preferences", "problem"} & document.keys():
            raise InputError('the document has no "assignment"; give the output of solve, a lottery or a draw')
        return matrices.of_json(document, problem)
    matrix = matrices.of_json(found[field], problem)
    matrix.layout = f"the {field} in a JSON document"
    if (stated := holder(document, "problem")) and not _is_same(stated["problem"], problem):
        notes.append("the document states other preferences or capacities; the assignment is judged by those you gave")
    return matrix


def _is_same(stated: Any, problem: Problem) -> bool:
    ours = problem.to_dict()
    return isinstance(stated, Mapping) and all(
        stated.get(key) == ours.get(key) for key in ("preferences", "capacities")
    )


def _of_mtav(text: str, start: int, problem: Problem) -> Matrix:
    matrix = Matrix(problem, "MTAV's result; the figures in its footer are not used")
    for number, line in enumerate(text[start:].replace("\xa0", " ").split("\n"), text.count("\n", 0, start) + 1):
        agent, colon, obj = line.rpartition(" : " if " : " in line else ":")
        if colon:
            matrix.put(clean(agent), clean(obj), "1", f"line {number}")
        elif plain(line).startswith("satisfacci"):
            break
        elif plain(line):
            matrix.faults.add(f"line {number} is {quoted(line)}", "write a family, a colon and her flat")
    return matrix


def _of_arrows(text: str, problem: Problem) -> Matrix | None:
    """Lines such as `Ana -> 301`, if every line is one."""
    pairs = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            if len(line) > 1000 or not (found := _ARROW.fullmatch(clean(line))):
                return None
            pairs.append((found[1], found[2], "1", f"line {number}"))
    matrix = Matrix(problem, "agents and objects in pairs")
    for pair in pairs:
        matrix.put(*pair)
    return matrix if pairs else None


def _probabilities(matrix: Matrix) -> dict[str, Fraction]:
    """The value of each distinct cell other than 0. Solvers print noise such as -1e-17, which is left to recovery."""
    values: dict[str, Fraction] = {}
    seen: set[str] = set()
    for i, row in matrix.rows.items():
        for o, cell in row.items():
            if cell in seen:
                continue
            seen.add(cell)
            try:
                value = matrices.number(cell, "it")
                if value < (0 if "/" in cell else -FINEST):
                    raise InputError(f"it is {quoted(cell)}, which is negative; give a probability, from 0 to 1")
                if value > 2:
                    raise InputError(f"it is {quoted(cell)}, which is more than 1; give a probability, from 0 to 1")
            except InputError as error:
                matrix.faults.add_error(InputError(matrix.place(i, o) + str(error).removeprefix("it")))
            else:
                if value:
                    values[cell] = value
    return values
