"""Natural units for the variables of a badly scaled program. They guide choices, and change no number."""

from collections.abc import Mapping

MILD = 24  # coefficients within this many bits of 1 are left as they are
PASSES = 12


def natural_units(equations: Mapping[int, Mapping[int, int]], count: int) -> list[int]:
    """If variable j is measured in units of `2 ** units[j]`, the entries of each row and column average about 1."""
    units = [0] * count
    if all(_is_mild(-equation[v], list(map(abs, equation.values()))) for v, equation in equations.items()):
        return units
    # Each variable's unit is the mean of those that would make one of its entries 1. They are kept in sixteenths.
    wishes: dict[int, list[tuple[int, int]]] = {v: [] for v in equations}
    for v, equation in equations.items():
        for j, a in equation.items():
            if j != v:
                size = 16 * (a.bit_length() - equation[v].bit_length())
                wishes[v].append((j, size))
                wishes.setdefault(j, []).append((v, -size))
    for _ in range(PASSES):
        for v, wished in wishes.items():
            if wished:
                units[v] = sum([units[j] + size for j, size in wished]) // len(wished)
    return [unit // 16 for unit in units]


def _is_mild(scale: int, sizes: list[int]) -> bool:
    return max(sizes) >> MILD < scale and scale >> MILD < min(sizes)
