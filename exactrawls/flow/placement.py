"""Who holds how much of each object, and the augmenting paths that mend a shortfall.

A set of objects is an integer with one bit for each, so that one operation visits all that an agent would accept.
Paths are sought in the graph on objects alone, which is small however many agents hold them.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import Any

FINENESS = 5040  # most cuts divide this, so a unit that it divides seldom has to grow
NOTHING = -1  # what a holder who is short gives up
WHOLE = 1 << 29  # the mark of probability 1


@lru_cache(maxsize=8)
def single_bits(count: int) -> list[int]:
    """The set of each object alone. The last entry, that of `NOTHING`, is empty."""
    return [*(1 << o for o in range(count)), 0]


def members(objects: int) -> Iterator[int]:
    while objects:
        o = objects.bit_length() - 1
        objects ^= 1 << o
        yield o


def mark(amount: int, unit: int) -> int:
    """A small integer that never falls as amount/unit rises. It tells at a glance whom a new level cannot concern."""
    return amount * WHOLE // unit


class Holder:
    """A fixed amount, `held` in objects that she `accepts`. Subclasses put caps on some of them, the `capped` ones.

    `reach` is what she can take more of, whatever she gives up. Her amounts are over her own `unit`, which catches up
    with the placement's only when she is needed.
    """

    __slots__ = ("accepts", "capped", "held", "reach", "uneven", "unit")

    def __init__(self, accepts: int, unit: int) -> None:
        self.accepts = self.reach = accepts
        self.capped, self.uneven, self.unit = 0, False, unit
        self.held: dict[int, int] = {}

    def exits(self, o: int) -> int:
        """What she can take in exchange for object o."""
        return self.reach

    def room(self, placement: "Placement", old: int, new: int) -> int:
        """How much of the capped object `new` she may take for `old`."""
        raise NotImplementedError

    def moved(self, placement: "Placement", old: int, new: int, amount: int) -> None:
        """Take note of an exchange that involved a capped object."""

    def catch_up(self, unit: int) -> int:
        """Change to a multiple of her unit, and return the factor."""
        factor, self.unit, held = unit // self.unit, unit, self.held
        for o in held:
            held[o] *= factor
        return factor


# A link of a search: (the objects that it reached first, the object that is given up for them, the link before).
Link = tuple[int, int, Any, Holder]
Exchange = tuple[Holder, int, int]  # who gives up which object, and for which


class Placement:
    """`holders[o]` says who holds object o, `spare` what nobody holds, and `short` whom we owe.

    `exits[o]` includes all that the holders of o can take in exchange for it. It is corrected when it misleads.
    `level` is the bound that is being tried; the holders know what it means for them.
    """

    def __init__(self, supply: list[int], unit: int) -> None:
        self.unit, self.level = unit, 0
        self.bits = single_bits(len(supply))
        self.holders: list[dict[Any, None]] = [{} for _ in supply]
        self.exits = [0] * len(supply)
        self.spare = {o: amount for o, amount in enumerate(supply) if amount}
        self.spare_set = sum(map(self.bits.__getitem__, self.spare))
        self.short: dict[Any, int] = {}

    def seat(self, holder: Holder, held: dict[int, int]) -> None:
        """Enter a holder, with amounts that are nobody else's and not spare."""
        holder.held = held
        for o in held:
            self.holders[o][holder] = None
            self.exits[o] |= holder.accepts

    def unseat(self, holder: Holder, o: int) -> int:
        """Strike out her amount of this object, which does not become spare, and return it."""
        del self.holders[o][holder]
        return holder.held.pop(o)

    def release(self, holder: Holder, o: int, amount: int) -> None:
        """Take this much of an object away from her, and owe it to her."""
        if holder.held[o] == amount:
            del holder.held[o], self.holders[o][holder]
        else:
            holder.held[o] -= amount
        self.short[holder] = self.short.get(holder, 0) + amount
        self.spare[o] = self.spare.get(o, 0) + amount
        self.spare_set |= self.bits[o]

    def widen(self, holder: Holder, reach: int) -> None:
        """Give her a reach that may hold more than before."""
        holder.reach, exits = reach, self.exits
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

    def repair(self, objects: int) -> int:
        """Give those who are short all that can be found among these objects.

        If some stay short, returns a minimum cut: full objects, from which neither they nor any holder can escape.
        """
        short = self.short
        while short:
            for source in list(short):
                if source.reach & self.spare_set:
                    self._serve(source)
            if short and (cut := self._search(objects)) is not None:
                return cut
        return 0

    def _serve(self, source: Holder) -> None:
        """Give her what she can take straight from the spare objects."""
        if source.unit != self.unit:
            source.catch_up(self.unit)
        owed, held, spare = self.short[source], source.held, self.spare
        while goals := source.reach & self.spare_set:
            new = goals.bit_length() - 1
            bit, left = self.bits[new], spare[new]
            amount = left if left < owed else owed
            if (capped := source.capped & bit) and (room := source.room(self, NOTHING, new)) < amount:
                amount = room
            if left == amount:
                del spare[new]
                self.spare_set ^= bit
            else:
                spare[new] = left - amount
            if new in held:
                held[new] += amount
            else:
                held[new] = amount
                self.holders[new][source] = None
                self.exits[new] |= source.reach
            if capped:
                source.moved(self, NOTHING, new, amount)
            if not (owed := owed - amount):
                del self.short[source]
                return
        self.short[source] = owed

    def exchange(self, holder: Holder, old: int, new: int, amount: int) -> None:
        held, spare = holder.held, self.spare
        if spare[new] == amount:
            del spare[new]
            self.spare_set ^= self.bits[new]
        else:
            spare[new] -= amount
        if new in held:
            held[new] += amount
        else:
            held[new] = amount
            self.holders[new][holder] = None
            self.exits[new] |= holder.reach
        if held[old] == amount:
            del held[old], self.holders[old][holder]
        else:
            held[old] -= amount
        spare[old] = spare.get(old, 0) + amount
        self.spare_set |= self.bits[old]
        holder.moved(self, old, new, amount)

    def _search(self, objects: int) -> int | None:
        """Grow one breadth-first forest from all who are short, and use its paths to spare objects as they turn up.

        If there is none, returns all that the forest reached.
        """
        exits, bits, short, spare = self.exits, self.bits, self.short, self.spare_set
        unseen, stuck = objects, True
        queue: list[Link] = []
        for source in short:
            if new := source.reach & unseen:
                unseen ^= new
                queue.append((new, NOTHING, None, source))
        for link in queue:
            frontier, _, _, source = link
            while frontier and (stuck or source in short):
                o = frontier.bit_length() - 1
                frontier ^= bits[o]
                if new := exits[o] & unseen:
                    if new & spare:
                        if self._follow(o, link):
                            if not short:
                                return None
                            stuck, spare = False, self.spare_set
                        if not (new := exits[o] & unseen & ~spare):
                            continue
                    unseen ^= new
                    queue.append((new, o, link, source))
        return objects ^ unseen if stuck else None

    def _giver(self, o: int, wanted: int) -> Any:
        """A holder who would give up o for one of these objects. If there is none, `exits[o]` is corrected."""
        holders = self.holders[o]
        for holder in holders:
            if (holder.exits(o) if holder.uneven else holder.reach) & wanted:
                return holder
        exits = 0
        for holder in holders:
            exits |= holder.exits(o) if holder.uneven else holder.reach
        self.exits[o] = exits
        return None

    def _follow(self, o: int, last: Link) -> bool:
        """Shift from the root of this link to spare objects, by way of o. False if nobody leaves o for one."""
        source, bits, tried = last[3], self.bits, False
        while source in self.short and self.exits[o] & self.spare_set and (giver := self._giver(o, self.spare_set)):
            path = [(giver, o, ((giver.exits(o) if giver.uneven else giver.reach) & self.spare_set).bit_length() - 1)]
            old, link, tried = o, last, True
            while link:
                new, (_, old, link, _) = old, link
                if not (giver := self._giver(old, bits[new]) if link else source.reach & bits[new] and source):
                    return True
                if giver.uneven:
                    new = self._shortcut(path, giver, giver.exits(old) if link else giver.reach, new)
                path.append((giver, old, new))
            self._shift(path)
        return tried

    def _shortcut(self, path: list[Exchange], holder: Holder, exits: int, new: int) -> int:
        """If she can take at once what she would take further on, cut out the detour: it might use one cap twice."""
        for at, (other, _, later) in enumerate(path):
            if other is holder and exits & self.bits[later]:
                del path[at:]
                return later
        return new

    def _shift(self, path: list[Exchange]) -> None:
        """Move all that fits along these exchanges (holder, old, new), of which the first takes a spare object."""
        holders, bits, unit, goal, source = self.holders, self.bits, self.unit, path[0][2], path[-1][0]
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
        for holder, old, new in path:
            held = holder.held
            if new in held:
                held[new] += amount
            else:
                held[new] = amount
                self.exits[new] = self.exits[new] | holder.reach if holders[new] else holder.reach
                holders[new][holder] = None
            if old != NOTHING:
                if held[old] == amount:
                    del held[old], holders[old][holder]
                else:
                    held[old] -= amount
            if holder.capped and (holder.capped & bits[new] or holder.capped & bits[old]):
                holder.moved(self, old, new, amount)
