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
            if not self.uneven:
                placement.release(self, self.capped.bit_length() - 1, over)
                return
            for o, held in list(self.held.items()):
                if over and self.capped & placement.bits[o]:
                    placement.release(self, o, amount := min(held, over))
                    over -= amount


def concede(placement: Placement, crossing: list[Group], outside: int) -> None:
    """Move these groups out of a cut as far as their limits and the spare objects allow.

    They must all go if the cut stands. What they leave is spread over many objects, and so lies close to any source.
    """
    bits = placement.bits
    for group in crossing:
        if goals := group.reach & outside & placement.spare_set:
            if (room := group.limit - group.taken - placement.short.get(group, 0)) > 0:
                for old, held in group.held.items():
                    if group.better & bits[old]:
                        placement.release(group, old, min(room, held, placement.spare[goals.bit_length() - 1]))
                        break
            if group in placement.short:
                placement.serve(group, goals)
