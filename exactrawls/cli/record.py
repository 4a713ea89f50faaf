"""`exactrawls record`."""

from typing import Annotated

import typer

from exactrawls.cli import console, options
from exactrawls.lottery.stored import RejectedError
from exactrawls.lottery.values import Draw
from exactrawls.text.language import say


def command(
    path: Annotated[str, typer.Argument(metavar="DRAW", help="From `exactrawls draw`; - for standard input.")],
    output: Annotated[str, typer.Option("--output", metavar="OUT.html", help="The file to write.")],
    cooperative: Annotated[str, typer.Option("--cooperative", metavar="NAME", help="Whose draw it is.")] = "",
    place: Annotated[str, typer.Option("--place", metavar="TEXT", help="Where it was held.")] = "",
    date: Annotated[str, typer.Option("--date", metavar="TEXT", help="When it was held.")] = "",
    lang: options.LanguageOption = options.Language.EN,
) -> None:
    """Check a draw, and write its record (acta) to print on A4 and sign. What you leave out is a line to fill in."""
    from exactrawls.report.record import html

    files = console.Files([path], output)
    try:
        draw = Draw.load(path)
    except RejectedError as error:
        console.note(
            say(
                "error: {reason}; no record was written, so hold the draw again from the published lottery",
                reason=error,
            )
        )
        raise typer.Exit(console.VIOLATED) from None
    files.save(output, html(draw, cooperative, place, date), say("the record"))
