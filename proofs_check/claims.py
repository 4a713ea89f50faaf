"""The table of claims, and the one entry point."""

from typing import Any

from proofs_check.document import Mismatch, Unreadable, mapping, require
from proofs_check.facts import Facts
from proofs_check.model import Check, read_problem
from proofs_check.wording import quoted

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
    elif claim == "existence":
        from proofs_check.impossibility.tables import CLAIMS
    elif claim == "impossibility":
        from proofs_check.impossibility.proofs import CLAIMS
    elif claim == "characterisation":
        from proofs_check.impossibility.characterisations import CLAIMS
    else:
        return {}
    return CLAIMS


def verify(document: Any, problem: Any = None, *, seed: str | None = None, fingerprint: str | None = None) -> str:
    """Return the statement that the parsed `document` proves, or raise `Rejected`.

    With `problem`, in its JSON form, the document must be about that very problem. With `fingerprint` it must be that
    lottery or a draw from it, and with `seed` a draw from that seed.

    >>> problem = er.Problem.from_profile("ab ab")
    >>> print(verify(er.certify(er.solve(problem)).to_dict(), problem.to_dict()))
    The assignment is Rawlsian: it is feasible, and no assignment R-dominates it.
    Problem: 2 agents, 2 objects, the same as in your file.
    Agents: '1', '2'. Objects: 'a', 'b'.
    As read from your file, '1' ranks first 'a', last 'b'.
    """
    return examine(document, problem, seed=seed, fingerprint=fingerprint).text


def examine(document: Any, problem: Any = None, *, seed: str | None = None, fingerprint: str | None = None) -> Facts:
    """Do as `verify` does with `document`, `problem`, `seed` and `fingerprint`, and return the facts as values.

    >>> draw = er.decompose(er.solve(er.Problem.from_profile("ab ba")), "rawlsian").draw("7").to_dict()
    >>> facts = examine(draw, seed="7")
    >>> facts.rule, facts.matching, facts.compared
    ('rawlsian', {'1': 'a', '2': 'b'}, frozenset({'seed'}))
    """
    digest = None if fingerprint is None else "".join(fingerprint.lower().split())
    if digest is not None and (len(digest) != 64 or digest.strip("0123456789abcdef")):
        raise Unreadable("--fingerprint is not 64 hexadecimal digits; give all of it, since a part can be forged")
    body = dict(mapping(document, "the document"))
    kind, version, claim = (body.pop(field, None) for field in ("format", "version", "claim"))
    require(type(kind) is str and kind in FORMATS, "its format is not that of a certificate, a lottery or a draw")
    require(type(version) is int and version == 1, "its version is unknown to this checker")
    require(type(claim) is str and claim in _claims(kind, claim), "its claim is unknown to this checker")
    accepted, example = _claims(kind, claim)[claim](dict(body)), None

    # The claim's check has refused every field that it did not verify.
    lottery = body["lottery"] if claim == "draw" else body if claim == "lottery" else {}
    draw = body if claim == "draw" else {}
    if problem is not None:
        from proofs_check.comparison import compare

        example = compare(accepted.problem, read_problem(problem))
    if digest is not None and digest != lottery.get("fingerprint"):
        other = "its lottery has another fingerprint than the one you gave"
        raise Mismatch("fingerprint", other if lottery else "it is not a lottery or a draw, so it has no fingerprint")
    if seed is not None and seed != draw.get("seed"):
        other = f"its seed is {quoted(draw.get('seed', ''), 66)}, not the one you gave"
        raise Mismatch("seed", other if draw else "it is not a draw, so it has no seed")
    named = body.get("rule", {}) if claim == "axioms" else {}
    given = {"problem": problem, "seed": seed, "fingerprint": digest}
    return Facts(
        claim=claim,
        statement=accepted.statement,
        problem=accepted.problem,
        rule=claim.removesuffix("-output") if claim.endswith("-output") else lottery.get("rule", named.get("name")),
        parameters=(lottery or named or body).get("parameters", {}),
        fingerprint=lottery.get("fingerprint"),
        seed_source=lottery.get("seed_source"),
        matchings=len(lottery["matchings"]) if lottery else None,
        seed=draw.get("seed"),
        matching=draw.get("matching"),
        drawn=accepted.drawn,
        compared=frozenset(what for what, value in given.items() if value is not None),
        example=example,
    )
