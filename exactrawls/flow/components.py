"""Strongly connected components, without recursion."""

from collections.abc import Iterable, Sequence


def strong_components(successors: Sequence[Iterable[int]]) -> list[int]:
    """Number each node's component so that no arc leads to a higher number (Tarjan's algorithm)."""
    count = len(successors)
    component, low = [-1] * count, [0] * count  # low is 0 until a node is visited
    open_nodes: list[int] = []
    found = 0
    for root in range(count):
        if low[root]:
            continue
        open_nodes.append(root)
        low[root] = 1
        path = [(root, 1, iter(successors[root]))]
        while path:
            node, depth, arcs = path[-1]
            for other in arcs:
                if not low[other]:
                    open_nodes.append(other)
                    low[other] = len(open_nodes)
                    path.append((other, low[other], iter(successors[other])))
                    break
                if component[other] < 0 and low[other] < low[node]:
                    low[node] = low[other]
            else:
                path.pop()
                if low[node] == depth:
                    for member in open_nodes[depth - 1 :]:
                        component[member] = found
                    del open_nodes[depth - 1 :]
                    found += 1
                elif low[node] < low[path[-1][0]]:
                    low[path[-1][0]] = low[node]
    return component
