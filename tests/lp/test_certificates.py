import json
import random
from fractions import Fraction as F
from itertools import product
from pathlib import Path

import pytest

from proofs_check import Rejected, linear, verify
from tests.lp.forgery import edits, mistypings
from tests.lp.programs import Plain, built, minimum, named

SAMPLES = Path(__file__).parents[1] / "samples"
CLAIMS = ["lp-optimal", "lp-infeasible", "lp-unbounded", "lp-lexicographic", "lp-lexicographic-unbounded"]
UNITS = [{"x0": 1}, {"x1": 1}, {"x2": 1}]


def results():
    corner = Plain([(0, 3), (None, None)], [([1, 2], "<=", 4), ([1, -1], ">=", -1), ([3, 1], "<=", 7)])
    clash = Plain([(0, 1), (None, None)], [([1, 1], ">=", 3), ([-1, 2], "<=", 2)])
    wedge = Plain([(0, None), (0, None)], [([1, -1], ">=", 1), ([1, -2], "=", -1)])
    shares = Plain([(0, F(1, 2)), (0, None), (0, None)], [([1, 1, 1], "<=", F(188, 125))])
    pair = Plain([(0, 1), (0, None), (0, None)], [([0, 1, -1], "=", 0)])
    found = [
        built(corner).maximize(named([1, 1])),
        built(clash).minimize({}),
        built(wedge).maximize(named([1, 1])),
        built(shares).leximin(UNITS),
        built(pair).leximin(UNITS),
    ]
    return dict(zip(CLAIMS, found))


def accepted(document):
    try:
        return bool(verify(document))
    except Rejected:
        return False


def truth(document):
    """What vertex enumeration says of the program and objective in a document."""
    names, rows = list(document["program"]["variables"]), document["program"]["rows"].values()
    bounds = [
        [F(b[side]) if side in b else None for side in ("lower", "upper")]
        for b in document["program"]["variables"].values()
    ]
    plain = Plain(bounds, [([F(row["terms"].get(x, 0)) for x in names], row["sense"], F(row["rhs"])) for row in rows])
    objective = document.get("objective", {"sense": "min", "terms": {}})
    sign = 1 if objective["sense"] == "min" else -1
    least = minimum(plain, [sign * F(objective["terms"].get(x, 0)) for x in names])
    return least if isinstance(least, str) else str(sign * least)


@pytest.mark.parametrize("claim", CLAIMS)
def test_the_frozen_sample_is_what_is_written_and_accepted(claim):
    text = (SAMPLES / f"certificate-v1-{claim}.json").read_text(encoding="utf-8")
    assert results()[claim].certificate().to_json() == text
    assert json.loads(text)["claim"] == claim
    assert accepted(json.loads(text))


@pytest.mark.parametrize("claim", CLAIMS[:3])
def test_an_edited_certificate_is_accepted_only_if_still_true(claim):
    forgeries = list(edits(results()[claim].certificate().to_dict()))
    survivors = list(filter(accepted, forgeries))
    assert len(survivors) < len(forgeries) / 2
    for document in survivors:
        assert truth(document) == document.get("value", claim.removeprefix("lp-"))


@pytest.mark.parametrize("claim", CLAIMS)
def test_a_wrong_type_or_another_claim_is_rejected(claim):
    document = results()[claim].certificate().to_dict()
    assert not any(map(accepted, mistypings(document)))
    assert not any(accepted(document | {"claim": other}) for other in CLAIMS if other != claim)


def test_an_edited_leximin_point_or_value_or_a_missing_step_is_rejected():
    document = results()["lp-lexicographic"].certificate().to_dict()
    for field in "primal", "values":
        assert not any(accepted(document | {field: edited}) for edited in edits(document[field]))
    for steps in [], document["steps"][:1], document["steps"][1:], document["steps"][::-1]:
        assert not accepted(document | {"steps": steps})


def test_no_small_proof_fits_a_point_that_is_not_leximin():
    document = built(Plain([(0, None)] * 2, [([1, 1], "<=", 2)])).leximin(UNITS[:2]).certificate().to_dict()
    steps = [{"weights": {"0": a, "1": b}, "multipliers": {"r0": y}} for a, b, y in product(["-1", "0", "1"], repeat=3)]
    proofs = [[step] for step in steps] + [list(pair) for pair in product(steps, repeat=2)]
    for point in ["1", "1"], ["0", "2"], ["1/2", "3/2"], ["0", "0"], ["1/2", "1/2"]:
        forged = document | {"primal": named(point), "values": point}
        assert any(accepted(forged | {"steps": proof}) for proof in proofs) == (point == ["1", "1"])


def test_a_later_goal_cannot_go_first():
    program = built(Plain([(0, None)] * 2, [([1, 1], "<=", 1)]))
    document = program.lexicographic([("max", {"x1": 1}), ("max", {"x0": 1})]).certificate().to_dict()
    swapped = [
        step | {"weights": {str(1 - int(i)): w for i, w in step["weights"].items()}} for step in document["steps"]
    ]
    assert not accepted(document | {"goals": document["goals"][::-1], "values": ["0", "1"], "steps": swapped})


def test_a_ray_may_not_spoil_an_earlier_goal():
    program = built(Plain([(0, None)] * 2, [([1, -1], ">=", 0)]))
    best = program.lexicographic([("min", {"x0": 1}), ("max", {"x1": 1})]).certificate().to_dict()
    del best["values"]
    forged = best | {"claim": "lp-lexicographic-unbounded", "ray": {"x0": "1", "x1": "1"}}
    assert not any(accepted(forged | {"steps": best["steps"][:count]}) for count in range(3))


def test_the_checkers_work_is_bounded(monkeypatch):
    monkeypatch.setattr(linear, "WORK", 5)
    with pytest.raises(Rejected, match="than the limit"):
        results()["lp-optimal"].certificate().verify()


def test_numbers_beyond_pythons_printing_limit():
    n, big = 6, 10**900
    chain = [([big * (j == i + 1) - (j == i) for j in range(n + 1)], "<=", 0) for i in range(n)]
    result = built(Plain([(0, 1)] * (n + 1), chain)).maximize({f"x{n}": 1})
    assert result.value == F(1, big**n)
    assert accepted(result.certificate().to_dict())


def test_the_checkers_sums_are_those_of_plain_fractions():
    rng, arithmetic = random.Random(1), linear.Arithmetic()
    for _ in range(200):
        denominators = [1, 6, 10**30, 3**300, 2 * 3**300, rng.getrandbits(400) + 1]
        a, b = ({j: F(rng.randint(-9, 9), rng.choice(denominators)) for j in rng.sample(range(9), 6)} for _ in "ab")
        assert arithmetic.dot(a, arithmetic.whole(b)) == sum(a[j] * b[j] for j in a.keys() & b.keys())
        expected = {j: F(1, 7) * a.get(j, 0) - b.get(j, 0) for j in range(9)}
        entries, denominator, _ = arithmetic.combine([(F(1, 7), a), (F(-1), b)])
        assert {j: F(p, denominator) for j, p in entries.items()} == {j: q for j, q in expected.items() if q}


def test_long_denominators_with_no_common_factor_use_up_the_budget(monkeypatch):
    monkeypatch.setattr(linear, "WORK", 1000)
    ones, long = dict.fromkeys(range(30), F(1)), 10**900
    arithmetic = linear.Arithmetic()
    assert arithmetic.dot(ones, arithmetic.whole({j: F(1, long) for j in ones})) == F(30, long)
    with pytest.raises(Rejected, match="than the limit"):
        arithmetic.whole({j: F(1, long + j) for j in ones})
