"""The sweep's shared work against the axioms themselves, applied in full at each profile."""

from itertools import permutations, product
from random import Random

import pytest

import exactrawls as er
from exactrawls.axioms import AXIOMS
from exactrawls.axioms.deviations.kinds import Reports
from exactrawls.axioms.judging.checking import rule_axiom
from exactrawls.model.markets import square_problem
from exactrawls.rules import RULES, resolve
from exactrawls.search.asking.panels import COMPARISONS, Panel, departures
from exactrawls.search.ground.classes import problem_of, rankings
from exactrawls.search.request import make_job, run
from exactrawls.search.sweeping.sweep import Means
from tests.problems import profile_classes
from tests.search import flawed

OF_RULES = [name for name, axiom in AXIOMS.items() if axiom.of_rule]
REDUCIBLE = [name for name in AXIOMS if name not in ("anonymity", "neutrality")]
EVERY_PROFILE = [square_problem(profile) for profile in product(permutations(range(3)), repeat=3)]


def swept(rule, axioms, n, symmetric=False):
    job = make_job(resolve(rule), axioms, n, True, symmetric)
    return {result.axiom: result.verdict for result in run(job, True, None, None, Means(workers=1))}


def by_definition(rule, axiom, problems):
    verdicts = set()
    for problem in problems:
        verdicts.add(er.check(axiom, problem, rule=rule, budget=10**6).verdict)
        if "violated" in verdicts:
            return "violated"
    return "undecided" if "undecided" in verdicts else "holds"


def remembered(rule):
    outputs = {}
    return lambda problem: outputs.get(problem) or outputs.setdefault(problem, er.solve(problem, rule))


@pytest.mark.parametrize("rule", RULES)
def test_built_in_rules_with_three_agents(rule):
    assert swept(rule, REDUCIBLE, 3) == {axiom: by_definition(rule, axiom, profile_classes(3)) for axiom in REDUCIBLE}


@pytest.mark.parametrize(
    ("rule", "axioms"),
    [
        (flawed.bossy, OF_RULES),
        (flawed.queue, ["anonymity", "neutrality", "consistency"]),
        (flawed.partial_to_a, ["anonymity", "neutrality", "consistency"]),
    ],
)
def test_users_rules_over_all_profiles(rule, axioms):
    assert swept(rule, axioms, 3) == {axiom: by_definition(rule, axiom, EVERY_PROFILE) for axiom in axioms}


def test_a_fault_in_any_one_class_is_found():
    axioms = ["sd-efficiency", "group-lower-invariance", "non-bossiness", "consistency"]
    verdicts = []
    for problem in profile_classes(3):
        rule = remembered(flawed.Needle("rawlsian", problem.choices, whole_class=True))
        verdicts.append(swept(rule, axioms, 3, symmetric=True))
        assert verdicts[-1] == {axiom: by_definition(rule, axiom, profile_classes(3)) for axiom in axioms}
    assert all(any(verdict[axiom] == "violated" for verdict in verdicts) for axiom in ("sd-efficiency", "consistency"))


def test_a_fault_at_any_one_profile_breaks_both_symmetries():
    for problem in Random(1).sample([p for p in EVERY_PROFILE if len(set(p.choices)) > 1], 6):
        rule = flawed.Needle("ps", problem.choices, whole_class=False)
        assert set(swept(rule, ["anonymity", "neutrality"], 3).values()) == {"violated"}


def test_a_fault_in_one_class_of_four_agents_is_found():
    axioms = ["sd-efficiency", "group-lower-invariance", "consistency"]
    for problem in Random(2).sample(profile_classes(4)[1:150], 2):
        rule = flawed.Needle("rawlsian", problem.choices, whole_class=True)
        assert swept(rule, axioms, 4, symmetric=True) == {
            axiom: by_definition(rule, axiom, [problem]) for axiom in axioms
        }


def every_pair(axiom, panel):
    """Whether any deviation of the mover, at any of her rankings, breaks the axiom."""
    n, definition = panel.n, rule_axiom(axiom)
    for (truth, x), (report, y) in permutations(panel.outputs.items(), 2):
        first, second = rankings(n)[truth], rankings(n)[report]
        moved = [at for at in range(n) if first[at] != second[at]]
        if definition.deviations == "swaps" and moved[-1] - moved[0] > 1:
            continue
        if definition.relation(x, y, Reports(((panel.mover, second),))) is not None:
            return True
    return False


@pytest.mark.parametrize("axiom", COMPARISONS)
def test_a_panel_is_judged_as_all_its_pairs_would_judge_it(axiom):
    rng, seen = Random(3), set()
    mixtures = [("rawlsian", "ps"), ("rsd", "rawlsian"), ("uniform", "rsd"), ("rawlsian", "mtav")]
    for salt in range(48):
        rule = flawed.Patchwork(*mixtures[salt % 4], period=15, salt=salt)
        others, mover = tuple(rng.randrange(rng.choice([6, 24])) for _ in range(3)), rng.randrange(4)
        outputs = {r: rule(problem_of(4, (*others[:mover], r, *others[mover:]))) for r in range(24)}
        panel = Panel(4, mover, others, outputs)
        found = panel.violated(axiom, COMPARISONS[axiom](panel)) is not None
        assert found == every_pair(axiom, panel)
        seen.add(found)
    assert seen == {True, False}


@pytest.mark.parametrize("n", [1, 2, 4, 5])
def test_every_set_of_leavers_has_a_mover_who_answers_for_it(n):
    answered = [leavers for mover in range(n) for leavers, _ in departures(n, mover, False)]
    assert len(answered) == len(set(answered)) == 2**n - 2
    assert {leavers for leavers, _ in departures(n, n - 1, True)} == {s for s in answered if n - 1 in s}
