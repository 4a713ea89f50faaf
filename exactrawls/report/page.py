"""The page for the assembly: one HTML file with no script, which fetches nothing."""

from base64 import b64encode
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

import exactrawls
from exactrawls import axioms, rules
from exactrawls.evidence import certify
from exactrawls.evidence.explanation import Explainer
from exactrawls.lottery import Draw, Lottery
from exactrawls.model.assignment import Assignment, totals
from exactrawls.model.difference import difference
from exactrawls.model.errors import BudgetError, InputError, UnsupportedError
from exactrawls.model.problem import Problem
from exactrawls.reading.draft import outside_option
from exactrawls.report import figures
from exactrawls.report.comparison import USUAL_RULES, Outcome, compare
from exactrawls.report.language import Language
from exactrawls.report.sentences import NAMES, Account, account
from exactrawls.text import progress
from exactrawls.text.messages import printable

EMBEDDED_BYTES = 2**20  # a larger certificate would make the page slow on a phone
LISTED_CHOICES = 60


class Finding(NamedTuple):
    axiom: str
    verdict: str  # also "undefined", where the axiom does not apply
    agent: str | None


def html(problem: Problem, language: Language, title: str | None = None, held: Lottery | Draw | None = None) -> str:
    """The report on the Rawlsian assignment, with the lottery or the draw if one is given."""
    x = rules.solve(problem)
    lottery = held.lottery if isinstance(held, Draw) else held
    if lottery is not None:
        _check_lottery(lottery, x)
    certificate = certify(x, "rawlsian")
    certificate.verify()  # the page says that the checker accepted it
    document = certificate.to_json().encode()
    comparison = compare(problem, [rules.resolve(name) for name in USUAL_RULES], {"rawlsian": x})
    table, used = figures.heat_table(x), set(figures.used_objects(x))
    unused = [name for o, name in enumerate(problem.objects) if o not in used]
    return (
        _environment()
        .get_template("page.html")
        .render(
            language=language,
            say=language.say,
            title=title or language.say("page.title"),
            version=exactrawls.__version__,
            problem=problem,
            outside=outside_option(problem),
            certain=sum(len(row) == 1 for row in x.rows),
            favourites={outcome.rule: _favourites(outcome) for outcome in comparison.outcomes},
            outcomes=comparison.outcomes,
            left_out={name: isinstance(error, BudgetError) for name, error in comparison.left_out.items()},
            chart=figures.cumulative_chart(comparison),
            table=table,
            picture=None if table else figures.heat_picture(x),
            unused=language.names(unused, NAMES),
            families=list(_families(x, language)),
            findings=[_finding(name, x) for name in language.phrases["axiom"]],
            certificate=b64encode(document).decode() if len(document) <= EMBEDDED_BYTES else None,
            lottery=lottery,
            draw=held if isinstance(held, Draw) else None,
        )
    )


def _environment() -> Environment:
    return Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def _check_lottery(lottery: Lottery, x: Assignment) -> None:
    if found := difference(lottery.problem, x.problem):
        raise InputError(
            f"the lottery is about other preferences: {found}; give the file and reading options it was made from"
        )
    if lottery.assignment.to_dict() != x.to_dict():
        raise InputError("the lottery's assignment is not the Rawlsian one, which the report explains; drop --lottery")


def _favourites(outcome: Outcome) -> object:
    """The expected number of agents with the best rank on their own list. Going without is no favourite."""
    x = outcome.assignment
    added = bool(outside_option(x.problem))
    return sum(totals(x, i).get(ranks[0], 0) for i, ranks in enumerate(x.problem.choice_ranks) if len(ranks) > added)


def _families(x: Assignment, language: Language) -> Iterator[tuple[str, Account, list[tuple[int, str]], str]]:
    """Each name, with its account, the head of its ranking by rank, and a word on the rest of the ranking."""
    problem, explainer = x.problem, Explainer(x)
    outside = outside_option(problem)
    with progress.track("Explaining", len(x.rows)) as advance:
        for i, agent in enumerate(problem.agents):
            head = zip(problem.choice_ranks[i], (problem.objects[o] for o in problem.choices[i][:LISTED_CHOICES]))
            tiers = [(rank, " = ".join(name for _, name in tier)) for rank, tier in groupby(head, itemgetter(0))]
            more = len(problem.choices[i]) - LISTED_CHOICES
            told = account(explainer, i, language, complete=False, outside=outside)
            yield agent, told, tiers, language.say("style.more", count=more) if more > 0 else ""
            advance(1)


def _finding(axiom: str, x: Assignment) -> Finding:
    try:
        verdict = axioms.check(axiom, x)
    except UnsupportedError as error:
        return Finding(axiom, "undecided" if isinstance(error, BudgetError) else "undefined", None)
    witness = verdict.witness if verdict.verdict == "violated" else None
    return Finding(axiom, verdict.verdict, None if witness is None else witness.agent)
