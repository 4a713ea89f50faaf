"""The table of claims, and the one entry point."""

from collections.abc import Collection
from itertools import islice
from typing import Any

from proofs_check.document import mapping, require
from proofs_check.model import Check, read_problem

FORMATS = ("exactrawls-certificate", "exactrawls-lottery", "exactrawls-draw")


def _claims(kind: str, claim: str) -> dict[str, Check]:
    """The family that would hold this claim. Only its file is loaded, so an auditor need read no other."""
    if kind == "exactrawls-lottery":
        from proofs_check.lottery import LOTTERY_CLAIMS as CLAIMS
    elif kind == "exactrawls-draw":
        from proofs_check.lottery import DRAW_CLAIMS as CLAIMS
    elif claim == "rawlsian":
        from proofs_check.rawlsian import CLAIMS
    elif claim.endswith("-output"):
        from proofs_check.outputs import CLAIMS
    elif claim.startswith("lp-"):
        from proofs_check.lp import CLAIMS
    elif claim == "axioms":
        from proofs_check.axioms import CLAIMS
    elif claim == "impossibility":
        from proofs_check.impossibility import CLAIMS
    else:
        return {}
    return CLAIMS


def verify(document: Any, problem: Any = None) -> str:
    """Return the statement that the parsed document proves, or raise `Rejected`.

    With `problem`, in its JSON form, the document must be about that very problem.
    """
    body = dict(mapping(document, "the document"))
    kind, version, claim = (body.pop(field, None) for field in ("format", "version", "claim"))
    require(type(kind) is str and kind in FORMATS, "its format is not that of a certificate, a lottery or a draw")
    require(type(version) is int and version == 1, "its version is unknown to this checker")
    require(type(claim) is str and claim in _claims(kind, claim), "its claim is unknown to this checker")
    statement, subject = _claims(kind, claim)[claim](body)
    if problem is not None:
        require(
            subject is not None and subject.same_as(read_problem(problem)), "it is about another problem than yours"
        )
    if subject is None:
        return statement
    agents, objects = len(subject.choices), len(subject.capacity)
    tie = "the same as in your file" if problem is not None else "as stated in the document"
    size = f"{agents} agent{'s' * (agents != 1)}, {objects} object{'s' * (objects != 1)}"
    return (
        f"{statement}\nProblem: {size}, {tie}.\nAgents: {_some(subject.choices)}. Objects: {_some(subject.capacity)}."
    )


def _some(names: Collection[str]) -> str:
    shown = ", ".join(repr(name[:30]) for name in islice(names, 5))
    return f"{shown} and {len(names) - 5} more" if len(names) > 5 else shown
