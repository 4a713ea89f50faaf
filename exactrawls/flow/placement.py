"""Who holds how much of each object.

A set of objects is an integer with one bit for each, so that one operation visits all that an agent would accept.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import Any

FINENESS = 5040  # most cuts divide this, so a unit that it divides seldom has to grow
NOTHING = -1  # what a holder who is short gives up
# The *mark* of a probability p is ⌊p × WHOLE⌋. It needs no unit, and tells at a glance whom a new level cannot concern.
WHOLE = 1 << 29
CROWD = 2  # holders for each object, from which the graph on objects alone pays
SHORT_LIST = 16  # the longest lists for which an index of holders pays


@lru_cache(maxsize=8)
def _single_bits(count: int) -> list[int]:
    """The set of each object alone. The last entry, that of `NOTHING`, is empty."""
    return [*(1 << o for o in range(count)), 0]


def members(objects: int) -> Iterator[int]:
    while objects:
        o = objects.bit_length() - 1
        objects ^= 1 << o
        yield o


class Holder:
    """A fixed amount, `held` in objects that she `accepts`. Subclasses put caps on some of them, the `capped` ones.

    `reach` is what she can take more of, whatever she gives up. If she is `uneven`, giving up some objects lets her
    take more than that. Her amounts are over her own `unit`, which catches up with the placement's when she is needed.
    `listed`, unless empty, includes all that she will ever accept.
    """

    __slots__ = ("accepts", "capped", "held", "listed", "reach", "uneven", "unit")

    def __init__(self, accepts: int, unit: int) -> None:
        self.accepts = self.reach = accepts
        self.capped, self.uneven, self.unit = 0, False, unit
        self.held: dict[int, int] = {}
        self.listed: tuple[int, ...] = ()

    def exits(self, o: int) -> int:
        """What she can take in exchange for object o."""
        return self.reach

    def room(self, placement: "Placement", old: int, new: int) -> int:
        """How much of the capped object `new` she may take for `old`."""
        raise NotImplementedError

    def moved(self, placement: "Placement", old: int, new: int, amount: int) -> None:
        """Take note of an exchange that involved a capped object."""
        raise NotImplementedError

    def catch_up(self, unit: int) -> int:
        """Change to a multiple of her unit, and return the factor."""
        factor, self.unit, held = unit // self.unit, unit, self.held
        for o in held:
            held[o] *= factor
        return factor


Exchange = tuple[Holder, int, int]  # who gives up which object, and for which


class Placement:
    """`holders[o]` says who holds object o, `spare` what nobody holds, and `short` whom we owe.

    `level` is the bound that is being tried; the holders know what it means for them. `uneven` is whether any of them
    may be.

    Where objects have crowds of holders, `exits[o]` includes all that the holders of o can take for it. If their lists
    are short too, `movers[o][new]` includes the holders of o who listed `new`, and `unlisted` has those without a list.
    Elsewhere these are empty.
    """

    def __init__(self, supply: list[int], unit: int, crowded: bool = False) -> None:
        self.unit, self.level, self.uneven = unit, 0, False
        self.bits = _single_bits(len(supply))
        self.holders: list[dict[Any, None]] = [{} for _ in supply]
        self.spare = {o: amount for o, amount in enumerate(supply) if amount}
        self.spare_set = sum(map(self.bits.__getitem__, self.spare))
        self.short: dict[Any, int] = {}
        self.exits = [0] * len(supply) if crowded else []
        self.movers: list[dict[int, list[Holder]]] = []
        self.unlisted: list[Holder] = []

    def keep_index(self) -> None:
        """Keep `movers` from now on. All who hold something so far have their lists."""
        self.movers = [{} for _ in self.holders]
        for o, holders in enumerate(self.holders):
            for holder in holders:
                self._arrive(holder, o)

    def enter(self, holder: Holder, held: dict[int, int]) -> None:
        """Admit a holder, with amounts that are nobody else's and not spare."""
        holder.held = held
        self.uneven |= holder.uneven
        for o in held:
            self.holders[o][holder] = None
            if self.exits:
                self._arrive(holder, o)
        if self.movers and not holder.listed:
            self.unlisted.append(holder)

    def strike(self, holder: Holder, o: int) -> int:
        """Remove her amount of this object, which does not become spare, and return it."""
        del self.holders[o][holder]
        return holder.held.pop(o)

    def release(self, holder: Holder, o: int, amount: int) -> None:
        """Take this much of an object away from her, and owe it to her."""
        if holder.held[o] == amount:
            del holder.held[o], self.holders[o][holder]
        else:
            holder.held[o] -= amount
        self.short[holder] = self.short.get(holder, 0) + amount
        if o in self.spare:
            self.spare[o] += amount
        else:
            self.spare[o] = amount
            self.spare_set |= self.bits[o]

    def release_among(self, holder: Holder, objects: int, amount: int) -> None:
        """Release this much of these objects, or all that she holds of them."""
        while amount:
            for o, held in holder.held.items():
                if objects & self.bits[o]:
                    self.release(holder, o, part := held if held < amount else amount)
                    amount -= part
                    break
            else:
                return

    def serve(self, holder: Holder, objects: int) -> None:
        """Give a holder who is short what she can take straight from the spare ones among these objects."""
        if holder.unit != self.unit:
            holder.catch_up(self.unit)
        owed, held, spare = self.short[holder], holder.held, self.spare
        while goals := holder.reach & self.spare_set & objects:
            new = goals.bit_length() - 1
            bit, left = self.bits[new], spare[new]
            amount = left if left < owed else owed
            if (capped := holder.capped & bit) and (room := holder.room(self, NOTHING, new)) < amount:
                amount = room
            if left == amount:
                del spare[new]
                self.spare_set ^= bit
            else:
                spare[new] = left - amount
            if new in held:
                held[new] += amount
            else:
                held[new], self.holders[new][holder] = amount, None
                if self.exits:
                    self._arrive(holder, new)
            if capped:
                holder.moved(self, NOTHING, new, amount)
            if owed == amount:
                del self.short[holder]
                return
            owed -= amount
        self.short[holder] = owed

    def shift(self, path: list[Exchange]) -> None:
        """Move all that fits along these exchanges, from one who is short to a spare object."""
        holders, bits, unit = self.holders, self.bits, self.unit
        source, goal = path[0][0], path[-1][2]
        amount = left = self.spare[goal]
        if (owed := self.short[source]) < amount:
            amount = owed
        for holder, old, new in path:
            if holder.unit != unit:
                holder.catch_up(unit)
            if old != NOTHING and holder.held[old] < amount:
                amount = holder.held[old]
            if holder.capped & bits[new] and (room := holder.room(self, old, new)) < amount:
                amount = room
        if left == amount:
            del self.spare[goal]
            self.spare_set ^= bits[goal]
        else:
            self.spare[goal] = left - amount
        if owed == amount:
            del self.short[source]
        else:
            self.short[source] = owed - amount
        for holder, old, new in reversed(path):
            held = holder.held
            if new in held:
                held[new] += amount
            else:
                held[new], holders[new][holder] = amount, None
                if self.exits:
                    self._arrive(holder, new)
            if old != NOTHING:
                if held[old] == amount:
                    del held[old], holders[old][holder]
                else:
                    held[old] -= amount
            if (capped := holder.capped) and (capped & bits[new] or capped & bits[old]):
                holder.moved(self, old, new, amount)

    def _arrive(self, holder: Holder, o: int) -> None:
        self.exits[o] |= holder.reach
        if self.movers:
            movers = self.movers[o]
            for new in holder.listed:
                if new in movers:
                    movers[new].append(holder)
                elif new != o:
                    movers[new] = [holder]

    def widen(self, holder: Holder, reach: int) -> None:
        """Give her a reach that may hold more than before."""
        holder.reach = reach
        if exits := self.exits:
            for o in holder.held:
                exits[o] |= reach

    def amount(self, value: Fraction) -> int:
        """The value over the unit, which grows if it has to."""
        if self.unit % value.denominator:
            self.refine(value.denominator // gcd(value.denominator, self.unit))
        return value.numerator * (self.unit // value.denominator)

    def refine(self, factor: int) -> None:
        """Multiply the unit."""
        self.unit *= factor
        self.level *= factor
        for amounts in (self.short, self.spare):
            for key in amounts:
                amounts[key] *= factor
