"""Exact linear programming. Every result carries evidence that `proofs_check` verifies.

>>> from exactrawls import lp
>>> program = lp.Program()
>>> program.add_variable("x", upper="1/2")
>>> program.add_variable("y")
>>> program.add_row("budget", {"x": 1, "y": 3}, "<=", 2)
>>> best = program.maximize({"x": 1, "y": 1})
>>> best.value, best.primal["y"], best.dual["budget"]
(Fraction(1, 1), Fraction(1, 2), Fraction(1, 3))
>>> best.certificate().claim
'lp-optimal'

The names below are the public interface; the submodules are not.
"""

from exactrawls.lp.mps import read_mps
from exactrawls.lp.program import Program
from exactrawls.lp.results import Infeasible, Lexicographic, Optimal, Unbounded

__all__ = ["Infeasible", "Lexicographic", "Optimal", "Program", "Unbounded", "read_mps"]
