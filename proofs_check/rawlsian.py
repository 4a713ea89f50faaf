"""Nested scarce sets prove that no assignment R-dominates x. See docs/formats/certificates.md for the proof."""

from typing import Any

from proofs_check.document import PASSES, Rejected, fields, integer, number, require, sequence
from proofs_check.model import Accepted, Assignment, Check, Problem, read_assignment, read_problem, scaled


def check_steps(problem: Problem, x: Assignment, steps: Any) -> None:
    unit, rows, spare = scaled(problem, x)
    count = len(sequence(steps, "'steps'"))
    require(count <= sum(map(len, x.values())), "there are more steps than positive probabilities")
    require(count * len(x) <= PASSES, "the steps are past the limit on work")
    classes: list[tuple[int, int]] = []  # (rank, tail × unit): the larger class is the earlier one
    joins: dict[str, int] = {}  # the first step whose set holds the object
    for at, step in enumerate(steps):
        rank, text, added = fields(step, "a step", "rank", "tail", "add")
        level = number(text, "a step's tail")
        require(0 < level.numerator <= level.denominator and unit % level.denominator == 0, "a step's tail is nobody's")
        classes.append((integer(rank, "a step's rank"), level.numerator * (unit // level.denominator)))
        for name in sequence(added, "a step's 'add'"):
            if type(name) is not str or spare.get(name) != 0 or name in joins:
                raise Rejected(f"step {at + 1} adds an object that is unknown, not full, or in the set already")
            joins[name] = at
    worst = max(classes, default=(0, 0))[0]

    for agent, row in rows.items():
        choices, ranks = problem.choices[agent], problem.ranks[agent]
        tail, first, last, held = unit, 0, 0, []
        for at, name in enumerate(choices):
            last = max(last, joins.get(name, count))
            if name in row:
                held.append(name)
            rank = ranks[at]
            if at + 1 < len(choices) and ranks[at + 1] == rank:
                continue
            # The steps first…last−1 are those in which `rank` is her best rank outside the set.
            window = classes[first:last]
            if window and tail != unit and max(window) > (rank, tail):
                raise Rejected(f"a step leans on the tail of {agent!r} at rank {rank}, which is in a later class")
            if held and rank != ranks[0] and (rank, tail) not in window:
                raise Rejected(f"no step forces {agent!r} at rank {rank}")
            while held:
                if joins.get(held[-1], count) < last:
                    raise Rejected(f"a set is not tight: {agent!r} holds {held[-1]!r} in it, yet likes as much outside")
                tail -= row[held.pop()]
            first = last
            if not tail and (rank >= worst or last == count):  # what is left is in no window, or before every class
                break


def check(document: dict[str, Any]) -> Accepted:
    problem, x, proof = fields(document, "the certificate", "problem", "assignment", "proof")
    problem = read_problem(problem)
    check_steps(problem, read_assignment(x, problem), *fields(proof, "the proof", "steps"))
    return Accepted("The assignment is Rawlsian: it is feasible, and no assignment R-dominates it.", problem)


CLAIMS: dict[str, Check] = {"rawlsian": check}
