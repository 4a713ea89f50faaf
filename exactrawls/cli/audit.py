"""`exactrawls audit`."""

from collections import Counter
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated

import typer

from exactrawls.cli import console
from exactrawls.cli.options import CertificateOption, Format, FormatOption
from exactrawls.cli.reading import Source, with_problem
from exactrawls.cli.verdicts import AxiomsOption, BudgetOption, conclude, save_certificate, show_verdicts
from exactrawls.model.documents import envelope
from exactrawls.model.errors import InputError
from exactrawls.text.messages import counted, listing
from exactrawls.text.numerals import rounded, show
from exactrawls.writing import Table

if TYPE_CHECKING:
    from exactrawls.axioms.judging.matching import MatchingFacts

_FORMS = "JSON with an `assignment`, a matrix in CSV, a list of agent–object pairs, or MTAV's result text."


@with_problem
def command(
    source: Source,
    assignment: Annotated[str, typer.Argument(metavar="ASSIGNMENT", help=_FORMS, show_default=False)],
    axiom: AxiomsOption = None,
    budget: BudgetOption = None,
    form: FormatOption = Format.TABLE,
    certificate: CertificateOption = None,
) -> None:
    """Judge an assignment made elsewhere.

    For a single matching, it also recomputes the figures, and says whether the matching is MTAV-optimal and whether a
    lottery for the Rawlsian assignment could have drawn it. The exit status is 1 if any axiom is violated, or else 3
    if any is undecided.
    """
    from exactrawls.axioms import applicable, axiom_named, check_all
    from exactrawls.axioms.judging.matching import matching_facts
    from exactrawls.reading.assignments import read_assignment

    problem, files = source.problem, console.Files([*source.paths, assignment], certificate)
    names = list(dict.fromkeys(axiom or applicable(problem, of_rule=False)))
    for name in names:
        if axiom_named(name).of_rule:
            raise InputError(f"{name} is an axiom of a rule, which one assignment cannot show; use `exactrawls check`")
    if source.utilities is not None:
        raise InputError("no axiom of an assignment uses --utilities; drop it")
    x, notes = read_assignment(assignment, problem)
    for note in notes:
        console.note(note)
    verdicts, facts = list(check_all(names, x, None, budget)), matching_facts(x)
    save_certificate(verdicts, files, certificate)
    head = envelope("audit")
    if form == Format.JSON:
        head |= {"problem": problem.to_dict(), "assignment": x.to_dict(), "notes": notes, "max_rank": x.max_rank}
        head["matching"] = facts and facts.to_dict()
    title = f"The assignment of {counted(len(problem.agents), 'agent')}, with maximum rank {x.max_rank}"
    show_verdicts(form, title, head, verdicts, *([] if facts is None else [_matching_table(facts)]))
    if facts and (
        usual := [v.axiom for v in verdicts if v.verdict == "violated" and getattr(v.definition, "of_chances", False)]
    ):
        console.note(
            f"Most single matchings violate {listing(usual)}, even those drawn from the Rawlsian assignment: "
            "such axioms are about the chances before a draw."
        )
    conclude(verdicts)


def _matching_table(facts: "MatchingFacts") -> Table:
    ranks, (least_rank, least_sum) = facts.ranks, facts.optimum
    mean = Fraction(sum(ranks), len(ranks))
    optimum = f"the optimum has maximum rank {least_rank} and rank sum {least_sum}"
    rows = [
        ["Maximum rank", str(max(ranks))],
        ["Rank sum", str(sum(ranks))],
        ["Mean rank", show(mean) + f" ({rounded(mean)})" * (mean.denominator > 1)],
        ["Agents by rank", ", ".join(f"{count} at rank {rank}" for rank, count in sorted(Counter(ranks).items()))],
        ["MTAV-optimal", "yes" if facts.mtav_optimal else f"no: {optimum}"],
        [
            "Drawable from the Rawlsian assignment",
            f"no: there, {facts.obstacle}" if facts.obstacle else "yes: some lottery that gives it has this matching",
        ],
    ]
    return Table(["Question", "Answer"], rows, "It is a single matching; recomputed from the preferences")
