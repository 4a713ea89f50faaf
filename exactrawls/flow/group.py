"""Agents as the Rawlsian order sees them: one rank at a time is capped, and the better ones are free."""

from exactrawls.flow.placement import WHOLE, Holder, Placement


class Group(Holder):
    """Agents with one and the same ranking, who by uniqueness get the same lottery; or, with no agents, a fixed claim.

    Each member has `rest` still to place. The group may hold the `better` objects freely, and `choices[:end]` covers
    those. Of the `capped` ones, which have the rank being settled, it has `taken` some. It may take more while each
    member keeps the placement's level, the *floor*, in better objects; `mark` marks what she keeps now.
    """

    __slots__ = ("agents", "better", "choices", "end", "mark", "ranks", "rest", "size", "taken")

    def __init__(self, agents: list[int], choices: tuple[int, ...], ranks: tuple[int, ...], unit: int) -> None:
        self.agents, self.choices, self.ranks, self.size, self.held = agents, choices, ranks, len(agents), {}
        self.rest = self.unit = unit
        self.end = self.better = self.capped = self.accepts = self.reach = self.taken = self.mark = 0
        self.uneven = False

    def exits(self, o: int) -> int:
        return self.accepts if self.taken and self.capped >> o & 1 else self.reach

    def room(self, placement: Placement, old: int, new: int) -> int:
        if self.capped & placement.bits[old]:
            return self.taken
        return (self.rest - placement.level) * self.size - self.taken

    def moved(self, placement: Placement, old: int, new: int, amount: int) -> None:
        if self.capped & placement.bits[new]:
            if self.uneven:
                placement.exits[new] |= self.accepts
            if self.capped & placement.bits[old]:
                return
            self.taken += amount
        else:
            self.taken -= amount
        kept = self.rest * self.size - self.taken
        self.mark = kept * WHOLE // (self.unit * self.size)
        if kept <= placement.level * self.size:
            self.reach = self.better
        elif self.reach is not self.accepts:
            placement.widen(self, self.accepts)

    def catch_up(self, unit: int) -> int:
        factor, self.unit, held = unit // self.unit, unit, self.held
        for o in held:
            held[o] *= factor
        self.rest *= factor
        self.taken *= factor
        return factor


def raise_floor(placement: Placement, contested: list[Group], floor: int) -> None:
    """Release what this floor does not allow. Who has less to place keeps it all in better objects."""
    unit, bits = placement.unit, placement.bits
    low, high = placement.level * WHOLE // unit, floor * WHOLE // unit
    placement.level = floor
    for group in contested:
        if low <= group.mark <= high:
            if not group.taken and (group.mark < high or floor == unit):
                group.reach = group.better
                continue
            if group.unit != unit:
                group.catch_up(unit)
            if (over := (floor - group.rest) * group.size + group.taken) >= 0:
                group.reach = group.better
            if over > 0 and group.taken:
                over, group.mark = (over, high) if floor < group.rest else (group.taken, group.rest * WHOLE // unit)
                group.taken -= over
                tier, held = group.capped, group.held
                if group.uneven:
                    for o in [o for o in held if tier & bits[o]]:
                        if over:
                            placement.release(group, o, amount := min(held[o], over))
                            over -= amount
                else:
                    placement.release(group, tier.bit_length() - 1, over)


def lower_floor(placement: Placement, contested: list[Group], floor: int) -> None:
    """Open the capped objects to those who keep more than this floor."""
    unit, exits = placement.unit, placement.exits
    low, high = floor * WHOLE // unit, placement.level * WHOLE // unit
    placement.level = floor
    for group in contested:
        if low <= group.mark <= high and (
            group.mark > low or (group.rest * group.size - group.taken) * unit > floor * group.size * group.unit
        ):
            group.reach = reach = group.accepts
            for o in group.held:
                exits[o] |= reach


def concede(placement: Placement, crossing: list[Group], outside: int) -> None:
    """Move these groups out of a cut as far as the floor and the spare objects allow.

    They must all go if the cut stands. What they leave adds up in each object, and so takes far fewer paths to hand on.
    """
    bits, floor = placement.bits, placement.level
    for group in crossing:
        if goals := group.reach & outside & placement.spare_set:
            if group.unit != placement.unit:
                group.catch_up(placement.unit)
            new = goals.bit_length() - 1
            for old, held in group.held.items():
                if group.better & bits[old]:
                    amount = min((group.rest - floor) * group.size - group.taken, held, placement.spare[new])
                    placement.exchange(group, old, new, amount)
                    break
