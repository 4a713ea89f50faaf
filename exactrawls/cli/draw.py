"""`exactrawls draw`."""

from typing import Annotated

import typer

from exactrawls.cli import console, options
from exactrawls.cli.options import Format
from exactrawls.lottery.stored import RejectedError
from exactrawls.lottery.values import Lottery, checked_line
from exactrawls.writing import Cell, Table


def command(
    path: Annotated[str, typer.Argument(metavar="LOTTERY", help="From `exactrawls lottery`; - for standard input.")],
    seed: Annotated[str, typer.Option("--seed", metavar="TEXT", help="The public seed, spelt exactly as announced.")],
    output: Annotated[
        str | None, typer.Option("--output", metavar="OUT", help="Write the draw, which `exactrawls verify` checks.")
    ] = None,
    form: options.FormatOption = Format.TABLE,
) -> None:
    """Check a lottery, and draw one matching from it. The same seed draws the same matching on every machine."""
    checked_line(seed, "--seed")
    files = console.Files([path], output)
    try:
        lottery = Lottery.load(path)
    except RejectedError as error:
        console.note(f"error: {error}; nothing was drawn, so get the lottery as it was published")
        raise typer.Exit(console.VIOLATED) from None
    draw = lottery.draw(seed)
    if output is not None:
        files.save(output, draw.to_json(), "the draw")
    if form is Format.JSON:
        console.emit(draw.to_json())
        return
    rows: list[list[Cell]] = [[agent, name, lottery.problem.rank(agent, name)] for agent, name in draw.matching.items()]
    notes = [f"Seed: {seed}", f"Fingerprint: {lottery.fingerprint}"]
    notes += [] if lottery.seed_source is None else [f"Seed source: {lottery.seed_source}"]
    notes += [f"Rule: {lottery.rule or 'none is proved'}"]
    title = f"Drawn: matching {draw.index + 1} of {len(lottery.matchings)}"
    console.emit_tables(form, Table(["agent", "object", "rank"], rows, title, notes))
