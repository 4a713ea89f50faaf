"""`exactrawls search`."""

import re
import sys
from contextlib import redirect_stdout
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from exactrawls.cli import console
from exactrawls.cli.options import CertificateOption, Engine, EngineOption, OrderOption, RuleOption, parse_order
from exactrawls.model.assignment import Assignment
from exactrawls.model.errors import InputError
from exactrawls.text.messages import quoted
from exactrawls.writing import Cell, Table
from exactrawls.writing.terminal import paragraph

if TYPE_CHECKING:
    from exactrawls.axioms import Witness
    from exactrawls.search.results.result import SearchResult

_SAMPLE, _SWEEP = "Sampling", "Sweeping"


class Form(StrEnum):
    TABLE = "table"
    JSON = "json"
    LATEX = "latex"


def command(
    axiom: Annotated[
        list[str], typer.Option("--axiom", metavar="AXIOM", help="A name from `exactrawls axioms`. May be repeated.")
    ],
    agents: Annotated[
        str, typer.Option("--agents", metavar="N", help="A size, or a range such as 2-5, tried from the least.")
    ],
    rule: RuleOption = "rawlsian",
    seed: Annotated[
        int | None, typer.Option("--seed", metavar="S", help="For the draws; by default 1.", rich_help_panel=_SAMPLE)
    ] = None,
    budget: Annotated[
        int | None,
        typer.Option("--budget", metavar="N", help="Draws for each size; by default 500.", rich_help_panel=_SAMPLE),
    ] = None,
    exhaustive: Annotated[
        bool, typer.Option("--exhaustive", help="Cover every profile, on all cores.", rich_help_panel=_SWEEP)
    ] = False,
    symmetric: Annotated[
        bool,
        typer.Option(
            "--symmetric",
            help="Declare your rule anonymous and neutral, so that one profile from each class is enough.",
            rich_help_panel=_SWEEP,
        ),
    ] = False,
    workers: Annotated[
        int | None, typer.Option("--workers", metavar="N", help="Processes to use.", rich_help_panel=_SWEEP)
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on Dask.", rich_help_panel=_SWEEP)
    ] = None,
    checkpoint: Annotated[
        str | None,
        typer.Option(
            "--checkpoint",
            metavar="FILE",
            help="Record progress here, and resume from here. By default a file in your cache folder serves.",
            rich_help_panel=_SWEEP,
        ),
    ] = None,
    order: OrderOption = None,
    engine: EngineOption = Engine.FLOW,
    form: Annotated[Form, typer.Option("--format", help="How to print the result.")] = Form.TABLE,
    certificate: CertificateOption = None,
    entry: Annotated[
        str | None, typer.Option("--entry", metavar="NAME.toml", help="Write the find as a registry entry.")
    ] = None,
) -> None:
    """Look for a profile at which a rule violates an axiom.

    Hypothesis draws profiles and shrinks what it finds; finding nothing is undecided. With --exhaustive, finding
    nothing means that the axiom holds at that size. Exit status: 1 violated, 3 undecided, 0 holds.
    """
    from exactrawls.rules import resolve
    from exactrawls.search.request import make_job, run
    from exactrawls.search.results.entries import check_entry_name
    from exactrawls.search.sweeping.sweep import Means

    if entry is not None:
        check_entry_name(Path(entry).name.removesuffix(".toml"))
    with redirect_stdout(sys.stderr):  # a rule that prints must not spoil the result
        chosen = resolve(rule, engine=engine.value, order=parse_order(order))
        files = console.Files([_source_of(rule)], certificate, entry, checkpoint)
        job = make_job(chosen, axiom, parse_sizes(agents), exhaustive, symmetric)
        results = run(job, exhaustive, seed, budget, Means(workers, scheduler, checkpoint, True, console.note))
    decisive = min(results, key=lambda result: ("violated", "undecided", "holds").index(result.verdict))
    _show(form, results, decisive)
    if (witness := decisive.witness) is None:
        for path in filter(None, (certificate, entry)):
            console.note(f"Nothing was written to {path}: only a violation has a witness.")
    else:
        if certificate is not None:
            files.save(certificate, witness.certificate().to_json(), "the certificate")
        if entry is not None:
            files.save(entry, decisive.entry(Path(entry).name.removesuffix(".toml")), "the entry")
    if decisive.verdict == "undecided" and not exhaustive:
        console.note("A sample proves nothing. Raise --budget, try another --seed or size, or sweep with --exhaustive.")
    if decisive.verdict != "holds":
        raise typer.Exit(console.VIOLATED if decisive.verdict == "violated" else console.UNDECIDED)


def parse_sizes(text: str) -> range:
    if not (found := re.fullmatch(r"\s*([0-9]{1,9})(?:\s*(?:-|\.\.)\s*([0-9]{1,9}))?\s*", text)):
        raise InputError(f"--agents is {quoted(text)}; give a number such as 4, or a range such as 2-5")
    return range(int(found[1]), int(found[2] or found[1]) + 1)


def _source_of(rule: str) -> str | None:
    """The file of a user's rule, which no output may replace."""
    return getattr(sys.modules.get(rule.rpartition(":")[0].removesuffix(".py")), "__file__", None)


def _show(form: Form, results: list["SearchResult"], decisive: "SearchResult") -> None:
    if form == Form.JSON:
        console.emit_json(decisive.to_dict() | ({"results": [r.to_dict() for r in results]} if results[1:] else {}))
        return
    for at, result in enumerate(results):
        outcome = f"{result.rule}, {result.axiom}: {result.verdict} ({result.scope})"
        lines = [""] * (at > 0 and (form == Form.LATEX or results[at - 1].witness is not None))
        lines += paragraph(outcome, console.width(), "% " * (form == Form.LATEX))
        console.emit("\n".join(lines))
        if result.witness is not None and form == Form.LATEX:
            console.emit(result.witness.latex())
        elif result.witness is not None:
            _show_witness(result.witness)


def _show_witness(witness: "Witness") -> None:
    from exactrawls.search.asking.probe import profile_text

    console.emit("\n".join(["", *paragraph(witness.text(), console.width()), "", ""]))
    tables = [_table(witness.assignment, f'At --profile "{profile_text(witness.problem)}"')]
    if (other := witness.other) is not None:
        tables.append(_table(other, "The other assignment" if other.problem == witness.problem else "After the change"))
    console.emit_tables("table", *tables)


def _table(x: Assignment, title: str) -> Table:
    problem = x.problem
    rows: list[list[Cell]] = [
        [agent, " ".join(problem.ranking(agent)), *row] for agent, row in zip(problem.agents, x.matrix())
    ]
    return Table(["Agent", "Ranking", *problem.objects], rows, title)
