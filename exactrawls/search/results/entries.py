"""Witnesses as registry entries, in the format of docs/reference/registry.md."""

import json
import re
from collections.abc import Sequence

from exactrawls.axioms import AXIOMS, Witness
from exactrawls.model.documents import Document, envelope
from exactrawls.model.errors import InputError
from exactrawls.search.asking.probe import profile_text
from exactrawls.text.messages import quoted


def check_entry_name(name: str) -> None:
    if not isinstance(name, str) or not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", name):
        raise InputError(f"an entry cannot be named {quoted(name)}; use lower-case words with hyphens, as in my-find")


def entry_text(name: str, statement: str, note: str, witnesses: Sequence[Witness], order: Sequence[int] | None) -> str:
    """One claim for each witness. Each problem is stated once, and named after its rankings."""
    check_entry_name(name)
    problems: dict[str, str] = {}
    claims = [_claim(witness, order, problems) for witness in witnesses]
    head = {**envelope("entry"), "id": name, "source": "ours", "statement": statement, "note": note}
    tables = [("", head | {"expected": "confirmed"}), ("[problems]\n", problems)]
    return "\n".join(
        title + "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in table.items())
        for title, table in tables + [("[[claims]]\n", claim) for claim in claims]
    )


def _claim(witness: Witness, order: Sequence[int] | None, problems: dict[str, str]) -> Document:
    def named(profile: str) -> str:
        problems[name := profile.replace(" ", "_")] = profile
        return name

    first, second = witness.problem, None if witness.other is None else witness.other.problem
    claim: Document = {"type": "violation", "rule": witness.rule}
    if order is not None:
        claim["order"] = [rank for rank in order if rank <= len(first.agents)]
    claim |= {"axiom": witness.axiom, "problem": named(profile_text(first))}
    if AXIOMS[witness.axiom].of_rule and second is not None and second != first:
        if leaving := [agent for agent in first.agents if agent not in second.agents]:
            claim["leaving"] = leaving
        else:
            claim["deviation"] = named(profile_text(second))
    return claim
