"""From probabilities to one matching: an exact decomposition, and a draw that anyone can repeat."""

from exactrawls.lottery.values import Draw, Lottery, decompose

__all__ = ["Draw", "Lottery", "decompose"]
