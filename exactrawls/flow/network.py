"""A maximum flow in a general network, for questions that are asked once."""

from fractions import Fraction


class Network:
    """Arc `a` and its reverse `a ^ 1` hold their residual capacities in `room`, so `room[a ^ 1]` is the flow on `a`.

    `excess` is what each node still has to send (or, if negative, to receive).
    """

    def __init__(self, nodes: int, unit: int) -> None:
        self.unit = unit
        self.head: list[int] = []
        self.room: list[int] = []
        self.leaving: list[dict[int, int]] = [{} for _ in range(nodes)]  # arc → head
        self.excess: dict[int, int] = {}

    def add_node(self) -> int:
        self.leaving.append({})
        return len(self.leaving) - 1

    def add_arc(self, tail: int, head: int, capacity: int) -> int:
        arc = len(self.head)
        self.head += (head, tail)
        self.room += (capacity, 0)
        self.leaving[tail][arc], self.leaving[head][arc ^ 1] = head, tail
        return arc

    def supply(self, node: int, amount: int) -> None:
        if total := self.excess.pop(node, 0) + amount:
            self.excess[node] = total

    def flow(self, arc: int) -> Fraction:
        return Fraction(self.room[arc ^ 1], self.unit)

    def route(self) -> dict[int, int]:
        """Send as much excess as possible. Return the nodes that the remaining excess reaches: a minimum cut."""
        room, head, leaving, excess = self.room, self.head, self.leaving, self.excess
        while True:
            via = {node: -1 for node, amount in excess.items() if amount > 0}
            queue, goals, wanting = list(via), [], len(excess) - len(via)
            for node in queue:
                for arc, other in leaving[node].items():
                    if room[arc] and other not in via:
                        via[other] = arc
                        queue.append(other)
                        if other in excess:
                            goals.append(other)
                if len(goals) == wanting:
                    break
            if not goals:
                return via
            for goal in goals:
                for last in leaving[goal]:
                    if goal not in excess:
                        break
                    if room[last ^ 1] and head[last] in via:
                        self._push(goal, last ^ 1, via)

    def _push(self, goal: int, arc: int, via: dict[int, int]) -> None:
        """Send what still fits along the search tree and then over this arc."""
        room, head = self.room, self.head
        path, amount, node = [], -self.excess[goal], goal
        while arc >= 0:
            if room[arc] < amount and not (amount := room[arc]):
                return
            path.append(arc)
            if (node := head[arc ^ 1]) == goal:
                return
            arc = via[node]
        if amount := min(amount, self.excess.get(node, 0)):
            for arc in path:
                room[arc] -= amount
                room[arc ^ 1] += amount
            self.supply(node, -amount)
            self.supply(goal, amount)
