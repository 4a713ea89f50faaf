"""Who holds how much of each object, and the augmenting paths that mend a shortfall.

A set of objects is an integer with one bit for each, so that one operation visits all that an agent would accept.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any


@lru_cache(maxsize=8)
def _single_bits(count: int) -> list[int]:
    return [1 << o for o in range(count)]


def members(objects: int) -> Iterator[int]:
    while objects:
        o = objects.bit_length() - 1
        objects ^= 1 << o
        yield o


class Group:
    """Agents with one and the same ranking, who by uniqueness get the same lottery; or, with no agents, a fixed claim.

    Each member has `rest` still to place. The group may hold the `better` objects freely, and those of the `tier`, the
    rank being settled, up to a limit: it has `taken` that much of them and has `room` for more. `reach` is what it can
    take more of, and `choices[:end]` covers `better`.
    """

    __slots__ = ("agents", "better", "choices", "end", "ranks", "reach", "rest", "room", "size", "taken", "tier")

    def __init__(self, agents: list[int], choices: tuple[int, ...], ranks: tuple[int, ...], rest: int) -> None:
        self.agents, self.choices, self.ranks, self.rest = agents, choices, ranks, rest
        self.size = len(agents)
        self.end = self.better = self.tier = self.reach = self.taken = self.room = 0


# A link of a path: (the objects that a group could take, the group, the object that it gives up, the link before).
Link = tuple[int, Group, int, Any]


class Placement:
    """`holders[o]` says who holds object o, `spare` what nobody holds, and `short` whom we owe."""

    def __init__(self, supply: list[int], ties: bool) -> None:
        self.ties = ties
        self.bits = _single_bits(len(supply))
        self.holders: list[dict[Group, int]] = [{} for _ in supply]
        self.spare = {o: amount for o, amount in enumerate(supply) if amount}
        self.spare_set = sum(map(self.bits.__getitem__, self.spare))
        self.short: dict[Group, int] = {}

    def release(self, group: Group, amount: int) -> None:
        """Take this much of its tier away from the group."""
        group.taken -= amount
        self.short[group] = self.short.get(group, 0) + amount
        tier = group.tier
        while amount:
            o = tier.bit_length() - 1
            tier ^= self.bits[o]
            if held := self.holders[o].pop(group, 0):
                if held > amount:
                    self.holders[o][group], held = held - amount, amount
                amount -= held
                self.spare[o] = self.spare.get(o, 0) + held
                self.spare_set |= self.bits[o]

    def repair(self, objects: int) -> int:
        """Give the groups that are short all that can be found among these objects.

        Returns 0 if that suffices. Otherwise, a minimum cut: full objects from which those still short cannot escape.
        """
        for source in list(self.short):
            if source.reach & self.spare_set:
                self._drain((source.reach, source, -1, None))
        while self.short:
            objects, found = self._search(objects)  # shifting along a path never widens what can be reached
            for link in found:
                self._drain(link)
            if self.short and not objects & self.spare_set:
                return objects
        return 0

    def _search(self, objects: int) -> tuple[int, list[Link]]:
        """Grow one breadth-first forest from all who are short.

        Returns a set that holds all that they can reach, and the links that end in spare objects.
        """
        holders, bits, spare, ties, unseen = self.holders, self.bits, self.spare_set, self.ties, objects
        queue: list[Link] = []
        for source in self.short:
            if new := source.reach & unseen:
                unseen ^= new
                queue.append((new, source, -1, None))
        found, enough = [link for link in queue if link[0] & spare], (spare & objects).bit_count()
        for before in queue:
            frontier = before[0]
            while frontier:
                o = frontier.bit_length() - 1
                frontier ^= bits[o]
                for group in holders[o]:
                    if new := (group.better | group.tier if ties and group.tier & bits[o] else group.reach) & unseen:
                        unseen ^= new
                        queue.append((new, group, o, before))
                        if new & spare:
                            found.append(queue[-1])
                            if len(found) >= enough:
                                return objects, found
        return objects ^ unseen, found

    def _drain(self, last: Link) -> None:
        """Move as much as possible along the path that ends in this link. Other paths may have used it up."""
        holders, bits = self.holders, self.bits
        while goals := last[0] & self.spare_set:
            link, new = last, goals.bit_length() - 1
            amount = self.spare[new]
            while link:
                _, group, old, link = link
                if (held := holders[old].get(group, 0) if link else self.short.get(group, 0)) < amount:
                    amount = held
                if group.room < amount and group.tier & bits[new] and not (link and group.tier & bits[old]):
                    amount = group.room
                if not amount:
                    return
                new = old
            self._shift(last, goals.bit_length() - 1, amount)

    def _shift(self, link: Link, new: int, amount: int) -> None:
        holders, bits = self.holders, self.bits
        if left := self.spare.pop(new) - amount:
            self.spare[new] = left
        else:
            self.spare_set ^= bits[new]
        while link:
            _, group, old, link = link
            holders[new][group] = holders[new].get(group, 0) + amount
            more = amount if group.tier & bits[new] else 0
            if link:
                if held := holders[old].pop(group) - amount:
                    holders[old][group] = held
                if group.tier & bits[old]:
                    more -= amount
            elif owed := self.short.pop(group) - amount:
                self.short[group] = owed
            if more:
                group.taken += more
                group.room -= more
                group.reach = group.better | group.tier if group.room else group.better
            new = old

    def rescale(self, objects: int, groups: list[Group], factor: int) -> None:
        """Multiply every amount that belongs to these objects and groups."""
        ledgers: list[dict[Any, int]] = [self.short, self.spare, *(self.holders[o] for o in members(objects))]
        for amounts in ledgers:
            for key in amounts:
                amounts[key] *= factor
        for group in groups:
            group.rest *= factor
            group.taken *= factor
