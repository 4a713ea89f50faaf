"""What `check` and `audit` share: their options, the printing of verdicts, the certificate and the exit status."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from exactrawls.cli import console
from exactrawls.cli.options import Format
from exactrawls.model.documents import Document
from exactrawls.text.messages import listing
from exactrawls.writing import Table
from exactrawls.writing.terminal import paragraph

if TYPE_CHECKING:
    from exactrawls.axioms import Verdict

AxiomsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--axiom",
        metavar="AXIOM",
        help="A name from `exactrawls axioms`, or `package.module:name` for your own. May be repeated.",
    ),
]
BudgetOption = Annotated[
    int | None,
    typer.Option(
        "--budget",
        metavar="N",
        help="The most work on one axiom: deviations tried, partial matchings listed, or variables of a program.",
    ),
]


def show_verdicts(form: Format, title: str, head: Document, verdicts: Sequence["Verdict"], *extras: Table) -> None:
    """`head` opens the JSON document. A witness that an axiom holds is printed when that axiom is the only one."""
    if form == Format.JSON:
        console.emit_json(head | {"results": [_result(verdict) for verdict in verdicts]})
        return
    if form == Format.CSV:
        rows = [[v.axiom, v.verdict, v.scope, v.witness.text() if v.witness else ""] for v in verdicts]
        console.emit_tables(form, Table(["axiom", "verdict", "scope", "witness"], rows), *extras)
        return
    witnesses = [v.witness for v in verdicts if v.witness and (v.verdict == "violated" or len(verdicts) == 1)]
    table = Table(["Axiom", "Verdict", "Scope"], [[v.axiom, v.verdict, v.scope] for v in verdicts], title)
    console.emit_tables(form, table, *extras)
    for witness in witnesses:
        text = witness.latex() if form == Format.LATEX else "\n".join(paragraph(witness.text(), console.width()))
        console.emit(f"\n{text}")


def _result(verdict: "Verdict") -> Document:
    """The document has the problem and the assignment; only a violation, which may travel alone, repeats them."""
    result = verdict.to_dict()
    if verdict.verdict == "holds" and result["witness"]:
        del result["witness"]["problem"], result["witness"]["assignment"]
    return result


def conclude(verdicts: Sequence["Verdict"]) -> None:
    """Exit with 1 if anything is violated, or else 3 if anything is undecided."""
    counts = Counter(verdict.verdict for verdict in verdicts)
    if any(verdict.verdict == "undecided" and verdict._budgeted for verdict in verdicts):
        console.note("Undecided means that no violation was found within the budget; --budget raises it.")
    if counts["violated"] or counts["undecided"]:
        raise typer.Exit(console.VIOLATED if counts["violated"] else console.UNDECIDED)


def save_certificate(verdicts: Sequence["Verdict"], files: console.Files, path: str | None) -> None:
    """Call it before printing, so that a reader who closes the pipe early does not cost the certificate."""
    if path is None:
        return
    from exactrawls.axioms.judging.certificates import certify_all

    certificate, omitted = certify_all(verdicts)
    for reason in dict.fromkeys(omitted.values()):
        names = listing((axiom for axiom in omitted if omitted[axiom] == reason), len(omitted))
        console.note(f"No certificate for {names}: {reason}.")
    if certificate is None:
        console.note(f"Nothing was written to {path}.")
    else:
        files.save(path, certificate.to_json(), "the certificate")
