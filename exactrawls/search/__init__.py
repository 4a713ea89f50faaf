"""Looking for counterexamples: by Hypothesis, by exhaustive sweeps, and across all rules and axioms."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exactrawls.search.request import find_counterexample

__all__ = ["find_counterexample"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Load on first use, so that `search.classes` and a worker's start stay light."""
        if name != "find_counterexample":
            raise AttributeError(f"module 'exactrawls.search' has no attribute {name!r}")
        from exactrawls.search.request import find_counterexample

        return find_counterexample
