"""`exactrawls axioms`."""

from exactrawls.cli import console
from exactrawls.cli.options import Format, FormatOption
from exactrawls.model.documents import envelope
from exactrawls.writing import Table


def command(form: FormatOption = Format.TABLE) -> None:
    """List the axioms that `check`, `audit` and `search` know."""
    from exactrawls.axioms import AXIOMS

    rows = [[name, "rule" if axiom.of_rule else "assignment", axiom.summary] for name, axiom in AXIOMS.items()]
    if form == Format.JSON:
        console.emit_json(envelope("axioms") | {"axioms": [dict(zip(("name", "of", "summary"), row)) for row in rows]})
    elif form == Format.TABLE:  # one line for each, however narrow the terminal
        console.emit(
            "\n".join(f"{name:<26} {of:<11} {summary}" for name, of, summary in [["Axiom", "Of", "Meaning"], *rows])
        )
    else:
        console.emit_tables(form, Table(["Axiom", "Of", "Meaning"], rows))
