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

    def __init__(self, supply: list[int]) -> None:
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
        """Give the groups that are short all that can be found. Return the objects that those still short can reach."""
        short, holders, bits = self.short, self.holders, self.bits
        alive = objects  # what a failed search has seen leads to no spare object, so later searches skip it
        for source in list(short):
            while first := source.reach & alive:
                link: Link = (first, source, -1, None)
                spare = self.spare_set
                if not first & spare:
                    unseen, queue, found = alive ^ first, [link], 0
                    for before in queue:
                        frontier = before[0]
                        while frontier and not found:
                            o = frontier.bit_length() - 1
                            frontier ^= (bit := bits[o])
                            for group in holders[o]:
                                if new := (group.better | group.tier if group.tier & bit else group.reach) & unseen:
                                    link = (new, group, o, before)
                                    if found := new & spare:
                                        break
                                    unseen ^= new
                                    queue.append(link)
                        if found:
                            break
                    else:
                        alive = unseen
                        break
                if self._shift(source, link):
                    break
        return objects ^ alive

    def _shift(self, source: Group, last: Link) -> bool:
        """Move as much as possible along the path that ends in this link. Return whether that satisfies the source."""
        holders, bits = self.holders, self.bits
        goal = (last[0] & self.spare_set).bit_length() - 1
        amount = min(self.short[source], self.spare[goal])
        link, new = last, goal
        while link:
            _, group, old, link = link
            if link and holders[old][group] < amount:
                amount = holders[old][group]
            if group.tier & bits[new] and group.room < amount and not (link and group.tier & bits[old]):
                amount = group.room
            new = old
        link, new = last, goal
        while link:
            _, group, old, link = link
            holders[new][group] = holders[new].get(group, 0) + amount
            more = amount if group.tier & bits[new] else 0
            if link:
                if held := holders[old].pop(group) - amount:
                    holders[old][group] = held
                if group.tier & bits[old]:
                    more -= amount
            if more:
                group.taken += more
                group.room -= more
                group.reach = group.better | group.tier if group.room else group.better
            new = old
        if left := self.spare.pop(goal) - amount:
            self.spare[goal] = left
        else:
            self.spare_set ^= bits[goal]
        if owed := self.short.pop(source) - amount:
            self.short[source] = owed
        return not owed

    def rescale(self, objects: int, groups: list[Group], factor: int) -> None:
        """Multiply every amount that belongs to these objects and groups."""
        for amounts in (self.short, self.spare, *(self.holders[o] for o in members(objects))):
            for key in amounts:
                amounts[key] *= factor  # type: ignore[index]
        for group in groups:
            group.rest *= factor
            group.taken *= factor
