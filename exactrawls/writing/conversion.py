"""A problem as JSON, CSV or PrefLib text. The last two are read back before they are handed out."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

from exactrawls.model.documents import dumps, envelope
from exactrawls.model.errors import InputError, UnsupportedError
from exactrawls.model.problem import Problem
from exactrawls.reading.draft import Ranking
from exactrawls.reading.options import Options
from exactrawls.reading.problems import read_problem
from exactrawls.reading.sources.grid import letters
from exactrawls.text.messages import listing, printable
from exactrawls.text.numerals import show
from exactrawls.writing.delimited import csv_text
from exactrawls.writing.table import Cell


def as_json(problem: Problem) -> str:
    return dumps(envelope("problem") | problem.to_dict())


def as_csv(problem: Problem) -> tuple[str, list[str]]:
    """A table of ranks, with a last row for the capacities if any is not 1, and notes on reading it back."""
    text = csv_text(_rows(problem))
    plain = Options(ties=problem.has_ties, unranked="unacceptable" if problem.has_short_lists else None)
    # Objects named 1, 2, 3, or `Choice 1` or `total`, would suggest another layout.
    columns = f"B:{letters(len(problem.objects))}"
    for options in (plain, replace(plain, cells="ranks"), replace(plain, cells="ranks", columns=columns)):
        back = _read_back(text, options)
        if back and (back.choices, back.choice_ranks, back.supply) == (
            problem.choices,
            problem.choice_ranks,
            problem.supply,
        ):
            return text, _notes(options, problem.agents + problem.objects, back.agents + back.objects)
    raise _lossy("a table of ranks")


def _rows(problem: Problem) -> Iterator[list[Cell]]:
    yield ["agent", *problem.objects]
    for agent, choices, ranks in zip(problem.agents, problem.choices, problem.choice_ranks):
        row: list[Cell] = [agent, *[""] * len(problem.objects)]
        for o, rank in zip(choices, ranks):
            row[o + 1] = rank
        yield row
    if any(amount != 1 for amount in problem.supply):
        yield ["capacity", *problem.supply]


def preflib_kind(problem: Problem) -> str:
    return f"{'t' if problem.has_ties else 's'}o{'i' if problem.has_short_lists else 'c'}"


def as_preflib(problem: Problem, file_name: str = "") -> tuple[str, list[str]]:
    """PrefLib's present layout, with lines of our own for the capacities, and notes on what it leaves out."""
    orders = Counter(zip(problem.choices, problem.choice_ranks))
    facts = {
        "FILE NAME": file_name,
        **dict.fromkeys(("TITLE", "DESCRIPTION"), ""),
        "DATA TYPE": preflib_kind(problem),
        "MODIFICATION TYPE": "original",
        **dict.fromkeys(("RELATES TO", "RELATED FILES", "PUBLICATION DATE", "MODIFICATION DATE"), ""),
        "NUMBER ALTERNATIVES": str(len(problem.objects)),
        "NUMBER VOTERS": str(len(problem.agents)),
        "NUMBER UNIQUE ORDERS": str(len(orders)),
        **{f"ALTERNATIVE NAME {o}": name for o, name in enumerate(problem.objects, 1)},
        **{f"CAPACITY OF ALTERNATIVE {o}": show(amount) for o, amount in enumerate(problem.supply, 1) if amount != 1},
    }
    lines = [f"# {key}: {printable(value)}" for key, value in facts.items()]
    text = "\n".join(lines + [f"{times}: {_order(order)}" for order, times in orders.most_common()]) + "\n"

    options = Options(unranked="unacceptable" if problem.has_short_lists else None)
    back = _read_back(text, options)
    if not back or Counter(zip(back.choices, back.choice_ranks)) != orders or back.supply != problem.supply:
        raise _lossy("PrefLib")
    notes = _notes(options, problem.objects, back.objects)
    if (back.agents, back.choices, back.choice_ranks) != (problem.agents, problem.choices, problem.choice_ranks):
        notes.append("PrefLib has no names for agents, and groups equal rankings: read back, they are numbered anew.")
    if any(amount != 1 for amount in problem.supply):
        notes.append("The capacities are in header lines that other PrefLib programs do not read.")
    return text, notes


def _order(ranking: Ranking) -> str:
    tiers = ([str(o + 1) for o, _ in tier] for _, tier in groupby(zip(*ranking), itemgetter(1)))
    return ",".join(tier[0] if len(tier) == 1 else "{" + ",".join(tier) + "}" for tier in tiers)


def _read_back(text: str, options: Options) -> Problem | None:
    try:
        return read_problem(text.encode(), options)[0]
    except InputError:
        return None


def _notes(options: Options, names: tuple[str, ...], read: tuple[str, ...]) -> list[str]:
    flags = ["--ties"] * options.ties
    flags += [f"--{name} {value}" for name in ("unranked", "cells", "columns") if (value := getattr(options, name))]
    notes = [f"To read it back, pass {' '.join(flags)}."] if flags else []
    if changed := [f"'{name}'" for name, again in zip(names, read) if name != again]:
        notes.append(
            f"Read back, {listing(changed, 4)} will be spelt a little differently; JSON keeps every character."
        )
    return notes


def _lossy(form: str) -> UnsupportedError:
    return UnsupportedError(
        f"{form} cannot hold this problem: its ranks do not follow from the order of the lists, "
        "or its names would not be told apart; write it as JSON"
    )
