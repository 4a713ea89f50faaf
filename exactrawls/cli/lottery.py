"""`exactrawls lottery`."""

from typing import Annotated

import typer

from exactrawls import rules
from exactrawls.cli import console, options
from exactrawls.cli.options import Engine, Format
from exactrawls.cli.reading import Source, with_problem
from exactrawls.lottery.values import Lottery, checked_line, decompose
from exactrawls.text.messages import counted, printable
from exactrawls.writing import Cell, Table


@with_problem
def command(
    source: Source,
    output: Annotated[
        str | None, typer.Option("--output", metavar="OUT", help="Write the lottery, which `exactrawls draw` reads.")
    ] = None,
    seed_source: Annotated[
        str | None,
        typer.Option("--seed-source", metavar="TEXT", help="Where the seed will come from. The fingerprint covers it."),
    ] = None,
    rule: options.RuleOption = "rawlsian",
    order: options.OrderOption = None,
    engine: options.EngineOption = Engine.FLOW,
    form: options.FormatOption = Format.TABLE,
) -> None:
    """Turn the assignment into a lottery over matchings. Publish the file and its fingerprint before the draw."""
    chosen = rules.resolve(rule, engine=engine.value, order=options.parse_order(order), utilities=source.utilities)
    if seed_source is not None:
        checked_line(seed_source, "--seed-source")
    files = console.Files(source.paths, output)
    lottery = decompose(chosen(source.problem), chosen if chosen.built_in else None, seed_source=seed_source)
    if not chosen.built_in:
        console.note("The checker runs no outside code, so the lottery carries no proof that it comes from your rule.")
    if output is not None:
        files.save(output, lottery.to_json(), "the lottery")
    elif form is not Format.JSON:
        console.note("Nothing was saved; pass --output to get the file that `exactrawls draw` reads.")
    if form is Format.JSON:
        console.emit(lottery.to_json())
    elif form is Format.TABLE and output is not None:
        console.emit("\n".join(map(printable, _announcement(lottery, chosen.name))))
    else:
        numbered = enumerate(lottery.matchings, 1)
        rows: list[list[Cell]] = [[at, weight, *matching.values()] for at, (weight, matching) in numbered]
        title, *notes = _announcement(lottery, chosen.name)
        console.emit_tables(form, Table(["matching", "weight", *source.problem.agents], rows, title, notes))


def _announcement(lottery: Lottery, rule: str) -> list[str]:
    size = f"{counted(len(lottery.matchings), 'matching')} of {counted(len(lottery.problem.agents), 'agent')}"
    source = [] if lottery.seed_source is None else [f"Seed source: {lottery.seed_source}"]
    return [
        f"A lottery over {size}, for the rule {rule}",
        f"Fingerprint: {lottery.fingerprint}",
        *source,
        f"Publish the fingerprint{'' if source else ', and where the seed will come from,'} before the seed is known.",
    ]
