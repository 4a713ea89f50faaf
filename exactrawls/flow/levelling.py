"""Making the largest of many amounts as small as possible: tails in a schedule, or entries in ties."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd

from exactrawls.flow.paths import repair
from exactrawls.flow.placement import WHOLE, Holder, Placement

_STRIDES = 4  # with many holders, a few short strides down disturb the placement less than one leap


class Levelled(Holder):
    """A holder whose amounts the placement's level bounds from above. `mark` is at least the mark of the largest."""

    __slots__ = ("mark",)
    mark: int

    def bound(self, placement: Placement) -> None:
        """Take the placement's level as her bound, and release what passes it."""
        raise NotImplementedError

    def relief(self, placement: Placement, cut: int) -> int:
        """How fast her need of a minimum cut falls as the level rises."""
        raise NotImplementedError


def level(
    placement: Placement, objects: int, pool: Sequence[Levelled], least: Fraction, aims: list[Fraction]
) -> int | None:
    """Leave the placement at the lowest feasible level, but not below `least`. Return the cut that stops it, if any.

    `aims` are levels that failed earlier, highest last, and is kept up to date. The one before the last is tried
    first: that disturbs only the few holders who could not meet it then.
    """
    del aims[-1:]
    aim, strides = Fraction(max(holder.mark for holder in pool), WHOLE), _STRIDES * (len(pool) > 8)
    while True:
        if aims:
            aim = aims.pop()
        else:  # any level will do, so take one that the unit expresses
            aim = Fraction(aim * placement.unit * 3 // 4 if strides > 0 else 0, placement.unit)
            strides -= 1
        cut = _try(placement, objects, pool, placement.amount(max(aim, least)))
        if placement.short:
            break
        if aim <= least:
            aims.clear()
            return None
    while placement.short:  # Newton's method: raise the level to what the violated cut needs
        aims.append(Fraction(placement.level, placement.unit))
        tight, shortfall = cut, sum(placement.short.values())
        relief = sum([holder.relief(placement, cut) for holder in pool])
        placement.refine(factor := relief // gcd(shortfall, relief))
        cut = _try(placement, objects, pool, placement.level + shortfall * factor // relief)
    return tight


def _try(placement: Placement, objects: int, pool: Sequence[Levelled], bound: int) -> int:
    unaffected = min(bound, placement.level) * WHOLE // placement.unit
    placement.level = bound
    for holder in pool:
        if holder.mark >= unaffected:
            holder.bound(placement)
    return repair(placement, objects)
