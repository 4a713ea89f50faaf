"""Every document that is one small edit away from a given one."""

from fractions import Fraction


def edits(value):
    """Drop an entry, add a field, or change a number, at any depth."""
    if isinstance(value, dict):
        yield value | {"extra": "1"}
        for key, item in value.items():
            yield {name: kept for name, kept in value.items() if name != key}
            yield from (value | {key: edited} for edited in edits(item))
    elif isinstance(value, list):
        for at, item in enumerate(value):
            yield value[:at] + value[at + 1 :]
            yield from ([*value[:at], edited, *value[at + 1 :]] for edited in edits(item))
    elif isinstance(value, str) and value[-1].isdigit():
        number = Fraction(value)
        yield from map(str, {-number, number + Fraction(1, 7), number - 1} - {number})


def mistypings(value):
    """Put a value of the wrong type in one place."""
    yield from (wrong for wrong in (None, True, 7, 0.5, "x", [[]], {"x": None}) if wrong != value)
    if isinstance(value, dict):
        for key, item in value.items():
            yield from (value | {key: wrong} for wrong in mistypings(item))
    elif isinstance(value, list):
        for at, item in enumerate(value):
            yield from ([*value[:at], wrong, *value[at + 1 :]] for wrong in mistypings(item))
