"""The user's own preferences, read without the solver's help: a JSON problem, or a plain table of ranks."""

import csv
import io
import json
from typing import Any

from proofs_check.document import Rejected, Unreadable, loads, mapping
from proofs_check.model import read_problem

_CURE = "for other layouts use `exactrawls verify --problem`, or `exactrawls convert` to JSON"


def read_own_problem(data: bytes) -> dict[str, Any]:
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeError:
        raise Unreadable(f"your problem file is not Unicode text; {_CURE}") from None
    try:
        problem = _from_json(loads(data)) if text.lstrip().startswith("{") else _from_table(text)
        read_problem(problem)
    except (Rejected, csv.Error) as error:
        raise Unreadable(
            f"your problem file is neither a JSON problem nor a table of ranks: {error}; {_CURE}"
        ) from None
    return problem


def _from_json(document: dict[str, Any]) -> dict[str, Any]:
    problem = dict(mapping(document.get("problem", document), "the problem"))
    if (problem.pop("format", "exactrawls-problem"), problem.pop("version", 1)) != ("exactrawls-problem", 1):
        raise Rejected("its format or version is unknown")
    if "capacities" in problem:
        amounts = mapping(problem["capacities"], "'capacities'")
        problem["capacities"] = {name: str(value) if type(value) is int else value for name, value in amounts.items()}
    return problem


def _from_table(text: str) -> dict[str, Any]:
    """A header of object names, and then for each agent her name and the ranks 1…m in some order."""
    for separator in ";,\t":
        lines = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
        rows = [cells for line in lines if any(cells := [cell.strip() for cell in line])]
        ranks = {str(rank): rank for rank in range(1, len(rows[0]))} if rows else {}
        if ranks and all(len(row) == len(ranks) + 1 and set(row[1:]) == ranks.keys() for row in rows[1:]):
            objects = rows[0][1:]
            preferences = {row[0]: dict(zip(objects, map(ranks.get, row[1:]))) for row in rows[1:]}
            if len(preferences) == len(rows) - 1:
                return {"objects": objects, "preferences": preferences}
    raise Rejected("each row must hold a name of its own and each rank once")
