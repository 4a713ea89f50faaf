"""The checker's verdict in the user's language. English is its own; other languages only repeat its facts."""

from collections.abc import Iterator

from exactrawls.text.language import phrase, say, spoken
from exactrawls.text.messages import counted, grouped, listing
from proofs_check.document import Mismatch, Rejected, Unreadable
from proofs_check.facts import Facts
from proofs_check.model import Problem
from proofs_check.wording import harmless, in_full, quoted

_RULES = {"rawlsian": phrase("Rawlsian"), "mtav": "MTAV"}


def accepted_lines(facts: Facts) -> list[str]:
    """What the document proves, what it was compared with, and then `warning_lines`."""
    if spoken() == "en":
        return f"Accepted. {facts.text}".split("\n")
    first, *rest = [*_claim(facts), *_comparisons(facts), *warning_lines(facts)]
    return "\n".join([say("Accepted. {statement}", statement=first), *rest]).split("\n")


def rejected_line(error: Rejected) -> str:
    """The checker's own reasons are English, so another language gets only those that a draw usually gives."""
    if spoken() == "en":
        return f"Rejected: {harmless(str(error)[:1000])}."
    reason = error.what if isinstance(error, Mismatch) else str(error)
    known = {
        "problem": say("Rejected: it is about other preferences than yours."),
        "seed": say("Rejected: it is not a draw with the seed that you gave."),
        "fingerprint": say("Rejected: it is not the lottery with the fingerprint that you gave, nor a draw from it."),
        "utilities": say("Rejected: it does not state your utilities."),
        "the seed draws another matching": say("Rejected: the seed draws another result."),
        "the lottery is not the one that its fingerprint stands for": say(
            "Rejected: the lottery is not the one that its fingerprint stands for."
        ),
    }
    return known.get(reason) or say("Rejected: the document does not prove its claim. In English the checker says why.")


def unreadable(error: Unreadable) -> str:
    """Why the checker could not use what it was given, with the cure."""
    if spoken() == "en":
        return harmless(str(error)[:1000])
    causes = {
        "--fingerprint": say("the fingerprint is not 64 hexadecimal digits; give all of it"),
        "cannot read": say("the file cannot be read; check its name"),
        "your problem file": say("the checker cannot be sure what your table means; give the published rankings"),
        "": say("the document cannot be read; give the file that exactrawls wrote, unedited"),
    }
    return next(cause for opening, cause in causes.items() if str(error).startswith(opening))


def _claim(facts: Facts) -> Iterator[str]:
    if facts.seed is not None:
        yield say("The seed draws this result, number {number} of its lottery.", number=facts.drawn)
        yield say("Seed:{text}", text=in_full(facts.seed, 68))
    if facts.matchings is not None:
        yield say(
            "The lottery gives exactly the assignment's chances. Possible results: {count}.", count=facts.matchings
        )
    if facts.claim == "rawlsian":
        yield say("The assignment is Rawlsian: it is feasible, and no other is better for the worst off.")
    elif facts.matchings is None and not facts.claim.endswith("-output"):
        yield say("The checker states: {statement}", statement=facts.statement)
    elif facts.rule is None:
        yield say("No rule is proved: the assignment is feasible, and nothing shows that it is fair.")
    else:
        yield say("The assignment is the output of the {rule} rule.", rule=say(_RULES.get(facts.rule, facts.rule)))
        if "order" in facts.parameters:
            yield say("It takes the ranks in the order {order}.", order=facts.parameters["order"])
        if "utilities" in facts.parameters:
            yield say("It uses the utilities that the document states.")
    if facts.fingerprint is not None:
        yield say("Fingerprint: {fingerprint}", fingerprint=facts.fingerprint)
    if facts.seed_source is not None:
        yield say("Announced source of the seed:{text}", text=in_full(facts.seed_source, 44))


def _comparisons(facts: Facts) -> Iterator[str]:
    if problem := facts.problem:
        size = {"agents": counted(len(problem.choices), "agent"), "objects": counted(len(problem.capacity), "object")}
        if facts.example is None:
            yield say("Problem: {agents}, {objects}, as stated in the document.", **size)
        else:
            yield say("Problem: {agents}, {objects}, the same as in your file.", **size)
            yield _as_read(problem, facts.example)
    if "utilities" in facts.compared:
        yield say("The utilities are the ones in your file.")
    elif "utilities" in facts.parameters:
        yield say("The utilities were not compared with yours. Whoever chose them could favour any agent.")
    if "fingerprint" in facts.compared:
        yield say("The fingerprint is the one you gave.")
    if "seed" in facts.compared:
        yield say("The seed is the one you gave.")


def _as_read(problem: Problem, agent: str) -> str:
    tiers = [listing(map(quoted, tier), 3) for _, tier in problem.tiers(agent)]
    shown = tiers if len(tiers) < 7 else [*tiers[:4], "...", tiers[-1]]
    return say(
        "As read from your file, {agent} ranks, best first: {ranking}.", agent=quoted(agent), ranking="; ".join(shown)
    )


def warning_lines(facts: Facts) -> Iterator[str]:
    """What is true of an accepted document and could yet mislead."""
    if facts.seed is not None and "fingerprint" not in facts.compared:
        yield say(
            "Warning: the fingerprint was not compared with the published one. "
            "A lottery that is made once the seed is known can draw any of its results."
        )
    if facts.seed is not None and "seed" not in facts.compared:
        yield say("Warning: the seed was not compared with the public one.")
    if against := facts.against:
        agent, better, worse = map(quoted, against[0])
        yield say(
            "Warning: the utilities run against the rankings ({count} in all): "
            "{agent} ranks {better} above {worse}, which has the higher utility.",
            count=grouped(len(against)),
            agent=agent,
            better=better,
            worse=worse,
        )
    for pair in facts.alike[:3]:
        yield say("Warning: {names} are different names that look alike.", names=listing(map(quoted, pair)))
