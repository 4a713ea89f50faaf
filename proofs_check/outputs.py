"""Claims that an assignment is a rule's output: one line for each rule, which loads only its own check."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from proofs_check.document import CELLS, fields, integer, require, sequence
from proofs_check.model import Accepted, Assignment, Check, Problem, read_assignment, read_problem


def _rawlsian(problem: Problem, x: Assignment, proof: Any) -> None:
    from proofs_check.rawlsian import check_steps

    steps, split = fields(proof, "the proof", "steps", optional=("even_split",))
    check_steps(problem, x, steps)
    _split(problem, x, split)


def _scheduled(problem: Problem, x: Assignment, proof: Any, stages: Iterable[tuple[tuple[int, ...], int]]) -> None:
    from proofs_check.schedules import check_sets

    sets, split = fields(proof, "the proof", "sets", optional=("even_split",))
    check_sets(problem, x, stages, sets)
    _split(problem, x, split)


def _split(problem: Problem, x: Assignment, split: Any) -> None:
    tied = any(type(ranks) is not range and len(set(ranks)) < len(ranks) for ranks in problem.ranks.values())
    require(tied == (split is not None), "a proof has 'even_split' exactly when the problem has a tie")
    if tied:
        from proofs_check.even_split import check_split

        check_split(problem, x, split)


def _pooled(x: Assignment, ranks: list[int]) -> list[int]:
    """A schedule holds a tail for each agent at each of its ranks, and maps can use more ranks than objects."""
    require(len(x) * len(ranks) <= CELLS, f"the schedule is past the limit of {CELLS:,} tails")
    return ranks


def _sigma_minimal(problem: Problem, x: Assignment, proof: Any, order: Any) -> None:
    ranks = problem.all_ranks()
    order = ranks[1:] if order is None else sequence(order, "the order")
    named = {integer(rank, "a rank in the order", 2, max(len(problem.capacity), ranks[-1])) for rank in order}
    require(len(named) == len(order) and named >= set(ranks[1:]), "the order repeats a rank, or leaves one out")
    _scheduled(problem, x, proof, [((rank,), len(x)) for rank in _pooled(x, order)])


def _equality(direction: int, problem: Problem, x: Assignment, proof: Any) -> None:
    ranks = _pooled(x, problem.all_ranks()[1:])[::direction]
    _scheduled(problem, x, proof, (((rank,), j + 1) for j in range(len(x)) for rank in ranks))


def _serial(problem: Problem, x: Assignment, proof: Any) -> None:
    if proof == {}:
        _replay("eating", problem, x, proof)
    else:
        ranks = tuple(_pooled(x, problem.all_ranks()[1:]))
        _scheduled(problem, x, proof, [(ranks, len(ranks) * len(x))])


def _replay(rule: str, problem: Problem, x: Assignment, proof: Any) -> None:
    from proofs_check.procedures import REPLAYS

    fields(proof, "the proof")
    REPLAYS[rule](problem, x)


def _matchings(mtav: bool, problem: Problem, x: Assignment, proof: Any) -> None:
    from proofs_check.matchings import check_mtav, check_rank_minimizing

    (check_mtav if mtav else check_rank_minimizing)(problem, x, proof)


def _cardinal(problem: Problem, x: Assignment, proof: Any, utilities: Any) -> None:
    from proofs_check.cardinal import check

    check(problem, x, proof, utilities)


# Each rule's check takes the problem, the assignment, the proof, and then the parameters that are named beside it.
RULES: dict[str, tuple[Callable[..., object], tuple[str, ...]]] = {
    "rawlsian": (_rawlsian, ()),
    "sigma-minimal": (_sigma_minimal, ("order",)),
    "positive-equality": (partial(_equality, 1), ()),
    "prudent-equality": (partial(_equality, -1), ()),
    "probabilistic-serial": (_serial, ()),
    "random-serial-dictatorship": (partial(_replay, "dictatorship"), ()),
    "fractional-boston": (partial(_replay, "boston"), ()),
    "uniform": (partial(_replay, "uniform"), ()),
    "mtav": (partial(_matchings, True), ()),
    "rank-minimizing": (partial(_matchings, False), ()),
    "cardinal-leximin": (_cardinal, ("utilities",)),
}


def check_output(name: Any, parameters: Any, problem: Problem, x: Assignment, proof: Any) -> None:
    require(type(name) is str and name in RULES, "the rule is unknown to this checker")
    check, names = RULES[name]
    check(problem, x, proof, *fields(parameters, "the parameters", optional=names))


def _claim(name: str, document: dict[str, Any]) -> Accepted:
    problem, x, proof, given = fields(
        document, "the certificate", "problem", "assignment", "proof", optional=("parameters",)
    )
    problem, given = read_problem(problem), {} if given is None else given
    check_output(name, given, problem, read_assignment(x, problem), proof)
    detail = f" for the order {given['order']}" if "order" in given else " for the stated utilities" if given else ""
    return Accepted(f"The assignment is the output of the {name} rule{detail}.", problem)


CLAIMS: dict[str, Check] = {f"{name}-output": partial(_claim, name) for name in RULES}
