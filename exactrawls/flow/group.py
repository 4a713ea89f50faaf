"""Agents as the Rawlsian order sees them: one rank at a time is capped, and the better ones are free."""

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

    def keep(self, placement: Placement, floor: int) -> None:
        """Make each member keep this much in better objects, or all that she has. What passes the limit is released."""
        if self.unit != placement.unit:
            self.catch_up(placement.unit)
        self.limit = limit = (self.rest - floor) * self.size if floor < self.rest else 0
        if self.taken < limit:
            if self.reach is not self.accepts:
                placement.widen(self, self.accepts)
            return
        self.reach = self.better
        if over := self.taken - limit:
            self.taken = limit
            self._release(placement, self.capped, over)

    def concede(self, placement: Placement) -> None:
        """Give up as much of the better objects as the limit allows."""
        if (room := self.limit - self.taken - placement.short.get(self, 0)) > 0:
            self._release(placement, self.better, room)

    def _release(self, placement: Placement, objects: int, amount: int) -> None:
        for o, held in list(self.held.items()):
            if objects & placement.bits[o]:
                if held >= amount:
                    placement.release(self, o, amount)
                    return
                placement.release(self, o, held)
                amount -= held
