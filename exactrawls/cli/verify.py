"""`exactrawls verify`."""

from contextlib import suppress
from typing import Annotated, Any

import typer

from exactrawls.cli import console
from exactrawls.cli.reading import Source, with_optional_problem
from exactrawls.model.errors import InputError
from exactrawls.model.problem import Problem
from exactrawls.text.messages import printable
from proofs_check import Rejected, verify
from proofs_check.document import Unreadable, loads, read_bytes, require


@with_optional_problem("--problem", help="Your own preferences, which the document must be about:")
def command(
    source: Source | None,
    document: Annotated[str, typer.Argument(metavar="DOCUMENT", help="A JSON file; - for standard input.")],
    fingerprint: Annotated[
        str | None,
        typer.Option("--fingerprint", metavar="HEX", help="The published fingerprint, which the lottery must have."),
    ] = None,
    seed: Annotated[
        str | None, typer.Option("--seed", metavar="TEXT", help="The public seed, which the draw must have used.")
    ] = None,
) -> None:
    """Check a certificate, a witness, a lottery or a draw, with the separate checker `proofs_check`."""
    digest, parsed = None if fingerprint is None else _digest(fingerprint), None
    try:
        parsed = loads(read_bytes(document))
        statement = verify(parsed, None if source is None else source.problem.to_dict())
        ties = _tie(parsed, digest, seed)
        if source is not None and source.utilities is not None:
            ties.append(_tie_utilities(parsed, source))
    except Unreadable as error:
        raise InputError(printable(str(error))) from None
    except Rejected as error:
        console.emit(f"Rejected: {printable(str(error))}.")
        if hint := _hint(parsed, source):
            console.note(hint)
        raise typer.Exit(console.VIOLATED) from None
    console.emit("\n".join(map(printable, [*f"Accepted. {statement}".split("\n"), *ties])))


def _hint(document: Any, source: Source | None) -> str | None:
    """What to look at after a rejection. It is no part of the verdict."""
    from exactrawls.model.difference import difference
    from exactrawls.reading.documents import holder

    if isinstance(document, dict) and document.get("format") in [
        f"exactrawls-{c}" for c in ("solve", "check", "audit")
    ]:
        return "This is a command's printed result; its option --certificate writes the file that verify checks."
    if source is not None and (part := holder(document, "problem")):
        with suppress(InputError):
            if found := difference(Problem.from_dict(part["problem"]), source.problem):
                return f"The problems differ: {found}. Check the file, and the reading options."
    return None


def _digest(text: str) -> str:
    digest = "".join(text.lower().split())
    if len(digest) != 64 or digest.strip("0123456789abcdef"):
        raise InputError("--fingerprint is not 64 hexadecimal digits; give all of it, since a part can be forged")
    return digest


def _tie(document: Any, digest: str | None, seed: str | None) -> list[str]:
    """Compare an accepted document with what was made public."""
    is_draw, lines = document["format"] == "exactrawls-draw", []
    if digest is not None:
        lottery = document["lottery"] if is_draw else document
        require(lottery["format"] == "exactrawls-lottery", "it is not a lottery or a draw, so it has no fingerprint")
        require(lottery["fingerprint"] == digest, "its lottery has another fingerprint than the one you gave")
        lines.append("The fingerprint is the one you gave.")
    if seed is not None:
        require(is_draw, "it is not a draw, so it has no seed")
        require(document["seed"] == seed, f"its seed is {document['seed']!a}, not the one you gave")
        lines.append("The seed is the one you gave.")
    return lines


def _tie_utilities(document: Any, source: Source) -> str:
    from exactrawls.rules.cardinal import utilities_document

    part = document.get("lottery", document)
    part = part["rule"] if isinstance(part.get("rule"), dict) else part
    stated = part.get("parameters", {}).get("utilities")
    require(stated == utilities_document(source.problem, source.utilities), "it does not state your utilities")
    return "The utilities are the ones in your file."
