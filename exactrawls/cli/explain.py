"""`exactrawls explain`."""

from collections.abc import Iterator
from typing import Annotated

import typer

from exactrawls import rules
from exactrawls.cli import console, options
from exactrawls.cli.options import PlainFormat
from exactrawls.cli.reading import Source, with_problem
from exactrawls.evidence.explanation import Explainer
from exactrawls.model.documents import Document, envelope
from exactrawls.reading.draft import outside_option
from exactrawls.report.language import Language
from exactrawls.report.sentences import Account, Argument, account
from exactrawls.text import progress
from exactrawls.text.numerals import show
from exactrawls.writing.terminal import paragraph


@with_problem
def command(
    source: Source,
    agent: Annotated[
        list[str] | None,
        typer.Option("--agent", metavar="NAME", help="Only this family, with every reason and name. May be repeated."),
    ] = None,
    lang: options.LanguageOption = options.Language.EN,
    form: options.PlainFormatOption = PlainFormat.TABLE,
) -> None:
    """Tell each family her chances under the Rawlsian rule, and why they cannot be better."""
    problem, language = source.problem, Language(lang.value)
    asked = [problem.agent_number(name) for name in dict.fromkeys(agent or problem.agents)]
    explainer = Explainer(rules.solve(problem, utilities=source.utilities))
    accounts, outside = {}, outside_option(problem)
    with progress.track("Explaining", len(asked)) as advance:
        for i in asked:
            accounts[i] = account(explainer, i, language, bool(agent) or form is PlainFormat.JSON, outside)
            advance(1)
    if form is PlainFormat.JSON:
        entries = [_entry(explainer, i, told) for i, told in accounts.items()]
        console.emit_json({**envelope("explain"), "rule": "rawlsian", "language": language.code, "agents": entries})
        return
    width = min(100, console.width())
    blocks = [paragraph(language.say("explain.key"), width), *(_lines(told, width) for told in accounts.values())]
    console.emit("\n\n".join(map("\n".join, blocks)))


def _lines(told: Account, width: int) -> Iterator[str]:
    yield told.heading
    yield from (line for chance in told.chances for line in _bullet(chance, width))
    yield from paragraph(told.outlook, width, "  ")
    for argument in told.arguments:
        yield from ["", *paragraph(argument.heading, width, "  "), *paragraph(argument.text, width, "  ")]
        yield from (line for loss in argument.losses for line in _bullet(loss, width))
    if told.rest:
        yield from ["", *paragraph(told.rest, width, "  ")]


def _bullet(text: str, width: int) -> list[str]:
    first, *rest = paragraph(text, width, "    ")
    return [f"  - {first[4:]}", *rest]


def _entry(explainer: Explainer, i: int, told: Account) -> Document:
    return {
        "agent": explainer.x.problem.agents[i],
        "chances": [{"object": name, "rank": k, "probability": show(p)} for k, name, p in explainer.chances(i)],
        "text": told.outlook,
        "reasons": list(map(_reason, told.arguments)),
    }


def _reason(argument: Argument) -> Document:
    reason = argument.reason
    return {
        "rank": reason.rank,
        "tail": show(reason.tail),
        "scarce_set": list(reason.scarce),
        "capacity": show(reason.capacity),
        "rivals": [{"agents": list(agents), "rank": rank, "tail": show(tail)} for agents, rank, tail in reason.rivals],
        "text": " ".join([argument.heading, argument.text, *argument.losses]),
    }
