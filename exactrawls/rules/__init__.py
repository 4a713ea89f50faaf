"""Every rule behind one call."""

from exactrawls.rules.matchings import optimal_matching
from exactrawls.rules.rule import Rule, resolve, solve
from exactrawls.rules.table import RULES

__all__ = ["RULES", "Rule", "optimal_matching", "resolve", "solve"]
