"""Claims about all problems: sweeps over small profiles, impossibilities, and samples of large markets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache

from exactrawls.axioms import Axiom, check
from exactrawls.axioms.judging.certificates import certify_all
from exactrawls.model.assignment import Assignment
from exactrawls.model.certificate import Certificate
from exactrawls.model.errors import BudgetError, InputError
from exactrawls.model.numbers import exact
from exactrawls.model.problem import Problem
from exactrawls.paper.examples import shown
from exactrawls.paper.formulas import truth, written
from exactrawls.paper.impossibility import decide, padded
from exactrawls.paper.outcome import CONFIRMED, NOT_CHECKABLE, REFUTED, SUPPORTED, Fields, Outcome
from exactrawls.paper.setting import CHECKER, Setting
from exactrawls.rules import Rule
from exactrawls.search.asking.probe import EVERYTHING, verdict_at
from exactrawls.search.ground.listing import is_listable, problems_of, tuple_count
from exactrawls.search.ground.market import Market, markets, markets_text, sizes_text
from exactrawls.search.request import make_job, run
from exactrawls.search.sweeping.sweep import Means
from exactrawls.simulate import experiments
from exactrawls.text.messages import counted, listing
from exactrawls.text.numerals import rounded
from proofs_check.impossibility import AGENTS

_OF_ONE_OUTPUT = (
    "min-max-rank",
    "equal-treatment-of-equals",
    "sd-envy-freeness",
    "weak-sd-envy-freeness",
    "sd-pairwise-efficiency",
    "sd-efficiency",
)


MOST_CLASSES = 2_000_000  # as many as five agents have in the paper's model


def _markets(sizes: Sequence[int], claim: Fields) -> tuple[Market, ...]:
    found = markets(sizes, claim.get("domain", "strict"), claim.get("objects"), claim.get("capacity"))
    if not is_listable(largest := found[-1]) or tuple_count(largest, largest.agents, True) > MOST_CLASSES:
        raise InputError(f"there are too many profiles with {markets_text([largest])} to go through; use fewer agents")
    return found


@cache
def _classes(market: Market) -> tuple[Problem, ...]:
    return tuple(problems_of(market, True))


def _profiles(found: Sequence[Market]) -> Iterator[Problem]:
    for market in found:
        yield from _classes(market) if tuple_count(market, market.agents, True) < 1000 else problems_of(market, True)


def _ground(found: Sequence[Market], total: int | None = None) -> str:
    total = sum(1 for _ in _profiles(found)) if total is None else total
    profiles = counted(total, "feasible " * found[0].domain.short + "profile")
    return f"all {profiles} with {markets_text(found)}, one from each class under renaming"


def every_profile(setting: Setting, claim: Fields) -> Outcome:
    """A formula about `profile` is true, or a rule has an axiom, at every profile of these sizes in the domain."""
    found = _markets(claim["sizes"], claim)
    if "axiom" in claim:
        return _rule_sweep(setting.rule(claim["rule"], claim.get("order")), setting.axiom(claim["axiom"]), found)
    formulas, total = (claim["holds"], *claim.get("show", ())), 0
    names = replace(setting, doubting=False).names(*formulas)
    for problem in _profiles(found):
        total += 1
        if not truth(claim["holds"], {**names, "profile": problem}):
            doubted = {**setting.names(*formulas), "profile": problem}
            truth(claim["holds"], doubted)
            text = f"False at the profile {written(problem)}{': ' * ('show' in claim)}{shown(claim, doubted)}."
            return Outcome(REFUTED, text, problems=(problem,))
    return Outcome(SUPPORTED, "True at each profile.", _ground(found, total))


def _rule_sweep(rule: Rule, axiom: Axiom, found: tuple[Market, ...]) -> Outcome:
    job = make_job(rule, [axiom], found, exhaustive=True)
    if axiom.renames and job.built_in:
        # Renaming a representative in every way of one kind reaches each profile up to renamings of the other kind.
        verdicts = (verdict_at(job, axiom, problem, EVERYTHING) for problem in _profiles(found))
        witness = next((verdict.witness for verdict in verdicts if not verdict), None)
        scope = f"{_ground(found)}, with its {'agents' if axiom.deviations == 'agent-permutations' else 'objects'}"
        scope += " in every order"
    else:
        (result,) = run(job, True, None, None, Means(workers=1))
        if result.verdict == "undecided":
            raise BudgetError(f"{axiom} is undecided ({result.scope}); use smaller sizes")
        witness, scope = result.witness, result.scope
    if witness is None:
        return Outcome(SUPPORTED, f"{rule.name} satisfies {axiom} at each profile.", scope)
    text = f"At the profile {written(witness.problem)}: {witness.text()}"
    if not axiom.checked:
        return Outcome(REFUTED, text, problems=(witness.problem,))
    witness.certificate().verify()
    return Outcome(REFUTED, text, "", (CHECKER,), witness.certificate, (witness.problem,))


def impossibility(setting: Setting, claim: Fields) -> Outcome:
    """At each size, the axioms contradict each other at the named problems; if none are named, at some one profile."""
    axioms, sizes, proofs = list(dict.fromkeys(claim["axioms"])), sorted(set(claim["sizes"])), []
    if "problems" not in claim and not set(axioms) <= set(_OF_ONE_OUTPUT):
        raise InputError(f"profiles are tried one by one only for {listing(_OF_ONE_OUTPUT)}; name the problems")
    if ("utilities" in claim) != ("cardinal-maximin" in axioms):
        raise InputError("cardinal-maximin and utilities go together; give both or neither")
    if sizes[-1] > AGENTS:
        raise InputError(f"the checker reads impossibility proofs for up to {AGENTS} agents; use fewer")
    for n in sizes:
        outputs: list[Assignment] = []
        for family in _families(setting, claim, n):
            if isinstance(answer := decide(axioms, family, _utilities(claim, n)), dict):
                proofs.append(answer)
                break
            outputs += answer
        else:
            return _feasible(axioms, outputs, "problems" not in claim, n)
    certificate = Certificate("impossibility", axioms=axioms, markets=proofs)
    return Outcome(CONFIRMED, certificate.verify(), sizes_text(sizes), (CHECKER,), lambda: certificate)


def _families(setting: Setting, claim: Fields, n: int) -> Iterator[list[Problem]]:
    if "problems" not in claim:
        yield from ([problem] for problem in _profiles(_markets([n], {})))
        return
    grown = (padded(setting.problems[name], n, claim.get("padding", "agents")) for name in claim["problems"])
    yield list(dict.fromkeys(problem for family in grown for problem in family))


def _utilities(claim: Fields, n: int) -> list[list[Fraction]]:
    """Each list by rank, continued down to rank n in steps of 1."""
    lists = [[exact(word, "a utility") for word in text.split()] for text in claim.get("utilities", ())]
    if any(len(worth) > n or worth != sorted(set(worth), reverse=True) for worth in lists):
        raise InputError("a list of utilities is too long, or does not fall; give one for each rank, the best first")
    return [worth + [worth[-1] - step for step in range(1, n - len(worth) + 1)] for worth in lists]


def _feasible(axioms: list[str], outputs: list[Assignment], everywhere: bool, n: int) -> Outcome:
    """The feasible point is the finding. The axioms' own finders and the checker go over it again."""
    verdicts = [check(name, x) for x in outputs for name in axioms if name in _OF_ONE_OUTPUT]
    if not all(verdicts):
        raise RuntimeError(f"the linear form of an axiom admits an assignment that violates it: {outputs}")
    certificates = [certificate for verdict in verdicts if (certificate := verdict.certificate())]
    for certificate in certificates:
        certificate.verify()
    points = listing((f"at {written(x.problem)} give {written(x)}" for x in outputs), 20)
    lead = f"A rule for {counted(n, 'agent')} has all these axioms" if everywhere else "The constraints are feasible"
    methods = ("the axioms' own finders", CHECKER) if len(certificates) == len(outputs) * len(axioms) else ()
    problems = tuple(x.problem for x in outputs)
    return Outcome(
        REFUTED,
        f"{lead}: {points}.",
        _ground(markets(n)) if everywhere else "",
        methods,
        lambda: _joint(axioms, outputs),
        problems,
    )


def _joint(axioms: list[str], outputs: list[Assignment]) -> Certificate | None:
    """That the one feasible assignment has all the axioms. No single document speaks of several."""
    if len(outputs) > 1 or not set(axioms) <= set(_OF_ONE_OUTPUT):
        return None
    return certify_all([check(name, outputs[0]) for name in axioms])[0]


def sample(setting: Setting, claim: Fields) -> Outcome:
    """A seeded rerun agrees with the paper. A sample refutes nothing, so disagreement leaves the claim unchecked."""
    sizes, samples = claim.get("sizes"), claim["samples"]
    if claim["experiment"] == "theta":
        summary, by_size = experiments.theta(sizes, None, samples, 1, 1)
        lines = by_size if sizes else summary
        agrees = all(line.agrees() for line in lines) and any(line.paper_rawlsian for line in lines)
        figures = (
            f"θ = {written(line.theta)}: {rounded(line.rawlsian.mean, 3)} and {rounded(line.ps.mean, 3)}"
            for line in lines
            if line.ps
        )
        found = f"Rawlsian and PS, {'' if agrees else 'not '}within 4 standard errors of the paper: {listing(figures)}."
    else:
        lines = by_size = experiments.uniform(sizes or range(3, 60), samples, 1, 1, with_ps=False)
        agrees = all(line.rawlsian.mean <= experiments.bound(line.n or 1) for line in lines)
        figures = (f"n = {line.n}: {rounded(line.rawlsian.mean)} ± {rounded(line.rawlsian.error)}" for line in lines)
        found = f"The mean Rawlsian maximum rank is {'' if agrees else 'not '}below the bound at {listing(figures)}."
    scope = f"a sample of {samples:,} profiles for each of {counted(len(by_size), 'setting')}, seed 1"
    return Outcome(SUPPORTED if agrees else NOT_CHECKABLE, found, scope)
