"""One family's explanation, in plain sentences."""

from typing import NamedTuple

from exactrawls.evidence.explanation import Explainer, Reason
from exactrawls.report.language import Language
from exactrawls.text.messages import printable
from exactrawls.text.numerals import show

# Where every family is listed, each account is cut to this many reasons, groups of rivals, and names in a list.
REASONS, GROUPS, NAMES = 3, 4, 8


class Argument(NamedTuple):
    reason: Reason
    heading: str
    text: str
    losses: list[str]


class Account(NamedTuple):
    """Users' text in it has passed through `printable`."""

    heading: str
    chances: list[str]
    outlook: str
    arguments: list[Argument]
    rest: str  # says what was cut, if anything


def account(explainer: Explainer, i: int, language: Language, complete: bool, outside: str | None = None) -> Account:
    """`outside` is the object that stands for going without."""
    say, chances, ranks = language.say, explainer.chances(i), explainer.ranks_to_explain(i)
    name, without = printable(explainer.x.problem.agents[i]), chances[-1][1] == outside
    if without and not ranks:
        outlook = say("explain.ranks_nothing")
    elif not ranks:
        outlook = say("explain.best")
    elif len(chances) == 1:
        outlook = say("explain.certain")
    else:
        outlook = say("explain.at_worst", rank=ranks[0])
    if len({rank for rank, _, _ in chances}) < len(chances):
        outlook += " " + say("explain.tied")
    if without:
        outlook += " " + say("explain.outside", name=outside)
    heading = say("explain.family", name=name)
    if name.casefold().startswith(heading.removesuffix(name).strip().casefold()):  # the name is `Family Okafor`
        heading = name
    told, cut = (ranks, []) if complete else (ranks[:REASONS], ranks[REASONS:])
    return Account(
        heading,
        [say("explain.chance", name=printable(obj), rank=k, chance=language.chance(p)) for k, obj, p in chances],
        outlook,
        [_argument(explainer.reason(i, rank), language, complete) for rank in told],
        say("explain.rest", count=len(cut), ranks=language.names(cut, NAMES)) if cut else "",
    )


def _argument(reason: Reason, language: Language, complete: bool) -> Argument:
    say, most = language.say, None if complete else NAMES
    heading = say("explain.question", rank=reason.rank, chance=language.chance(reason.tail))
    sentences = [say("explain.needs", names=language.names(reason.better, most))]
    if not reason.capacity:
        return Argument(reason, heading, " ".join([*sentences, say("explain.no_places")]), [])
    places = say("explain.places", count=reason.capacity, number=show(reason.capacity))
    better = set(reason.better)
    if fallbacks := [name for name in reason.scarce if name not in better]:
        sentences.append(say("explain.group", names=language.names(fallbacks, most), places=places))
    else:
        sentences.append(say("explain.full", places=places))
    sentences.append(say("explain.someone" if reason.rivals else "explain.alone"))
    groups = reason.rivals if complete or len(reason.rivals) == GROUPS + 1 else reason.rivals[:GROUPS]
    losses = []
    for agents, rank, tail in groups:
        key = "nothing_else" if rank is None else "rises" if tail else "appears"
        losses.append(
            say(f"explain.{key}", names=language.names(agents, most), rank=rank, chance=language.chance(tail))
        )
    if unnamed := sum(len(group.agents) for group in reason.rivals[len(groups) :]):
        losses.append(say("explain.others", count=unnamed))
    return Argument(reason, heading, " ".join(sentences), losses)
