"""The checker against docs/formats/certificates.md taken word for word, on problems whose ranks have gaps."""

import random
from collections import Counter
from fractions import Fraction
from itertools import accumulate

import pytest

import exactrawls as er
from exactrawls.axioms import applicable, check_all
from exactrawls.axioms.judging.certificates import certify_all
from exactrawls.rules import RULES, resolve
from proofs_check import Rejected
from proofs_check.even_split import check_split
from proofs_check.model import read_assignment, read_problem
from proofs_check.rawlsian import check_steps
from proofs_check.schedules import check_sets
from tests.axioms.made_up import random_assignment
from tests.problems import random_problem


def with_gaps(problem, rng):
    """The same orders, at ranks that skip some numbers and need not begin at 1."""
    preferences = {}
    for agent in problem.agents:
        old = sorted({problem.rank(agent, o) for o in problem.ranking(agent)})
        new = dict(zip(old, accumulate(rng.choice([1, 1, 1, 2, 3]) for _ in old)))
        preferences[agent] = {o: new[problem.rank(agent, o)] for o in problem.ranking(agent)}
    return er.Problem.from_rankings(preferences, problem.objects, dict(zip(problem.objects, problem.supply)))


def nested(steps):
    return zip(steps, accumulate((set(step["add"]) for step in steps), set.union))


def steps_stand(x, steps):
    problem, forced = x.problem, set()
    ranks = {i: {o: problem.rank(i, o) for o in problem.ranking(i)} for i in problem.agents}
    for step, scarce in nested(steps):
        own = step["rank"], Fraction(step["tail"])
        exits = {i: min((k for o, k in ranks[i].items() if o not in scarce), default=None) for i in ranks}
        pairs = {i: (k, x.tail(i, k)) for i, k in exits.items() if k}
        if len(ranks) - sum(tail for _, tail in pairs.values()) != sum(map(problem.capacity, scarce)):
            return False
        if any(pair < own and pair[1] != 1 for pair in pairs.values()):
            return False
        forced |= {(i, own[0]) for i, pair in pairs.items() if pair == own}
    return all((i, ranks[i][o]) in forced or ranks[i][o] == min(ranks[i].values()) for i in ranks for o in x[i])


def split_stands(x, steps):
    problem, forced = x.problem, set()
    tiers = (
        (i, [o for o in problem.ranking(i) if problem.rank(i, o) == k]) for i in problem.agents for k in problem.ranks
    )
    ties = [(i, tie) for i, tie in tiers if len(tie) > 1 and any(x[i, o] for o in tie)]
    for step, full in nested(steps):
        share = Fraction(step["share"])
        if any(sum(x[i, o] for i in problem.agents) != problem.capacity(o) for o in full):
            return False
        for i, tie in ties:
            if all(x[i, o] >= share for o in tie if o not in full):
                forced |= {(i, o) for o in tie if o not in full and x[i, o] == share}
            elif any(x[i, o] for o in tie if o in full):
                return False
    return all((i, o) in forced for i, tie in ties for o in tie if x[i, o])


def varied(steps, heads, objects, most, rng):
    """The steps with one dropped, one made up, or one object added elsewhere."""
    steps, change = [step | {"add": list(step["add"])} for step in steps], rng.randrange(4)
    if change == 0 and steps:
        steps.pop(rng.randrange(len(steps)))
    if change <= 2 and rng.random() < 0.7:
        steps.insert(rng.randint(0, len(steps)), rng.choice(heads) | {"add": []})
    if change >= 2 and steps:
        moved = rng.choice(objects)
        steps = [step | {"add": [o for o in step["add"] if o != moved]} for step in steps]
        rng.choice(steps)["add"].append(moved)
    return steps[:most]


@pytest.mark.parametrize("field", ["steps", "even_split"])
def test_the_checker_accepts_exactly_what_the_page_says(field):
    rng, seen = random.Random(field), Counter()
    for _ in range(80):
        problem = with_gaps(random_problem(rng), rng)
        best, read = er.solve(problem), read_problem(problem.to_dict())
        honest = er.certify(best, "rawlsian").to_dict()["proof"].get(field, [])
        for x in (best, random_assignment(problem, rng)):
            entries = [(i, o) for i in problem.agents for o in x[i]]
            if field == "steps":
                check, stands = check_steps, steps_stand
                heads = [{"rank": (k := problem.rank(i, o)), "tail": str(x.tail(i, k))} for i, o in entries]
            else:
                check, stands, heads = check_split, split_stands, [{"share": str(x[pair])} for pair in entries]
            key = "tail" if field == "steps" else "share"
            steps = [step for step in honest if step[key] in {head[key] for head in heads}]
            for _ in range(12):
                tried = varied(steps, heads, problem.objects, len(entries), rng)
                try:
                    check(read, read_assignment(x.to_dict(), read), tried)
                    accepted, steps = True, tried
                except Rejected:
                    accepted = False
                assert accepted == stands(x, tried), (problem, x, tried)
                assert not (accepted and field == "steps") or x.vector() == best.vector()
                seen[accepted] += 1
    assert min(seen[True], seen[False]) > 150


def schedule(rule, problem):
    n, ranks = len(problem.agents), list(problem.ranks[1:])
    if rule == "probabilistic-serial":
        return [(ranks, n * len(ranks))]
    if rule == "sigma-minimal":
        return [([k], n) for k in ranks]
    return [([k], j + 1) for j in range(n) for k in (ranks if rule == "positive-equality" else ranks[::-1])]


def sets_stand(x, stages, sets):
    problem, unspent = x.problem, list(sets)
    ranks = {i: {o: problem.rank(i, o) for o in problem.ranking(i)} for i in problem.agents}
    tails = {(i, k): x.tail(i, k) for i in ranks for k in problem.ranks}
    capped = {at for at in tails if tails[at] == 1}
    floored = {(i, k) for i, k in tails if k <= min(ranks[i].values())}

    def extended(marked, toward):
        return {
            (i, r) for i, k in marked for r in problem.ranks if (r - k) * toward >= 0 and tails[i, r] == tails[i, k]
        }

    for pooled, j in stages:
        pool = [at for at in tails if at[1] in pooled]
        for p, level in enumerate(sorted(map(tails.get, pool), reverse=True)[:j], 1):
            capped |= extended([at for at in pool if tails[at] == level], 1)
            while level and sum(tails[at] >= level and at in floored for at in pool) < p:
                if not unspent:
                    return False
                scarce = unspent.pop(0)
                outside = {i: [k for o, k in ranks[i].items() if o not in scarce] for i in ranks}
                exits = {(i, min(own)) for i, own in outside.items() if own}
                tight = len(ranks) - sum(map(tails.get, exits)) == sum(map(problem.capacity, scarce))
                if not tight or not exits <= capped or exits <= floored:
                    return False
                floored |= extended(exits, -1)
    return not unspent


@pytest.mark.parametrize("rule", ["sigma-minimal", "positive-equality", "prudent-equality", "probabilistic-serial"])
def test_the_checker_spends_scarce_sets_as_the_page_says(rule):
    rng, seen = random.Random(rule), Counter()
    for _ in range(40):
        problem = with_gaps(random_problem(rng), rng)
        best, read, stages = er.solve(problem, rule), read_problem(problem.to_dict()), schedule(rule, problem)
        proof = er.certify(best, rule).to_dict()["proof"]
        assert not proof or sets_stand(best, stages, proof["sets"])
        for x in (best, random_assignment(problem, rng)):
            for _ in range(10):
                sets = list(proof.get("sets", []))
                at, made_up = rng.randint(0, len(sets)), [o for o in problem.objects if rng.random() < 0.5]
                sets[at : at + rng.randint(0, 1)] = rng.choice([[], [made_up], sets[-1:]])
                try:
                    check_sets(read, read_assignment(x.to_dict(), read), [(tuple(r), j) for r, j in stages], sets)
                    accepted = True
                except Rejected:
                    accepted = False
                assert accepted == sets_stand(x, stages, sets), (problem, x, sets)
                assert not accepted or x.vector() == best.vector()
                seen[accepted] += 1
    assert min(seen[True], seen[False]) > 80


@pytest.mark.parametrize("rule", RULES)
def test_honest_documents_are_accepted_when_ranks_have_gaps(rule):
    rng, solved = random.Random(rule), 0
    for at in range(14):
        problem = with_gaps(random_problem(rng, ties=at % 2, short=at % 3 == 0, fractional=at % 4 == 0), rng)
        try:
            x = er.solve(problem, rule)
        except er.UnsupportedError:
            continue
        names = [*applicable(problem, of_rule=False), "consistency", "lower-invariance"]
        verdicts = list(check_all(names, problem, resolve(rule)))
        certificate, omitted = certify_all(verdicts)
        assert omitted.keys() == {verdict.axiom for verdict in verdicts if verdict.verdict == "undecided"}
        assert certificate.to_dict()["assignment"] == x.to_dict()
        assert rule in certificate.verify()
        solved += 1
    assert solved >= 4
