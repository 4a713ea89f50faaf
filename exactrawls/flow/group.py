"""Agents as the Rawlsian order sees them: one rank at a time is capped, and the better ones are free."""

from collections.abc import Iterable

from exactrawls.flow.placement import Holder, Placement


class Group(Holder):
    """Agents with one and the same ranking, who by uniqueness get the same lottery; or, with no agents, a fixed claim.

    Each member has `rest` still to place. The group may hold the `better` objects freely, and `choices[:end]` covers
    those. Of the `capped` ones, which have the rank being settled, it has `taken` some, and may take up to `limit`.
    """

    __slots__ = ("agents", "better", "choices", "end", "limit", "ranks", "rest", "size", "taken")

    def __init__(self, agents: list[int], choices: tuple[int, ...], ranks: tuple[int, ...], unit: int) -> None:
        self.agents, self.choices, self.ranks, self.size, self.held = agents, choices, ranks, len(agents), {}
        self.rest = self.unit = unit
        self.end = self.better = self.capped = self.accepts = self.reach = self.taken = self.limit = 0
        self.uneven, self.listed = False, ()

    def exits(self, o: int) -> int:
        return self.accepts if self.taken and self.capped >> o & 1 else self.reach

    def room(self, placement: Placement, old: int, new: int) -> int:
        return self.taken if self.capped & placement.bits[old] else self.limit - self.taken

    def moved(self, placement: Placement, old: int, new: int, amount: int) -> None:
        if self.capped & placement.bits[new]:
            if self.uneven and placement.exits:
                placement.exits[new] |= self.accepts
            if not self.capped & placement.bits[old]:
                self.taken += amount
                if self.taken == self.limit:
                    self.reach = self.better
        else:
            self.taken -= amount
            if self.reach is not self.accepts:
                placement.widen(self, self.accepts)

    def catch_up(self, unit: int) -> int:
        factor, self.unit, held = unit // self.unit, unit, self.held
        for o in held:
            held[o] *= factor
        self.rest *= factor
        self.taken *= factor
        self.limit *= factor
        return factor


def hold(placement: Placement, groups: Iterable[Group], floor: int) -> None:
    """Make each member keep this much in better objects, or all that she has. What passes a limit is released."""
    unit, exits = placement.unit, placement.exits
    for group in groups:
        if group.unit != unit:
            group.catch_up(unit)
        group.limit = limit = (group.rest - floor) * group.size if floor < group.rest else 0
        if group.taken >= limit:
            group.reach = group.better
            if over := group.taken - limit:
                group.taken = limit
                placement.release_among(group, group.capped, over)
        elif group.reach is not group.accepts:
            group.reach = group.accepts
            for o in group.held if exits else ():
                exits[o] |= group.accepts


def concede(placement: Placement, groups: Iterable[Group]) -> None:
    """Make these groups give up as much of their better objects as their limits allow."""
    for group in groups:
        if (room := group.limit - group.taken - placement.short.get(group, 0)) > 0:
            placement.release_among(group, group.better, room)
