"""Exact numbers as text."""

from decimal import Decimal
from fractions import Fraction


def show(number: Fraction | int) -> str:
    """The canonical text of a number, `1/2` or `3`, however long."""
    try:
        return str(number)
    except ValueError:
        top, bottom = (format(Decimal(part), "f") for part in (number.numerator, number.denominator))
        return top if bottom == "1" else f"{top}/{bottom}"


def rounded(number: Fraction | int, places: int = 2) -> str:
    """A decimal for people to read, rounded half away from zero in exact arithmetic."""
    scaled = (2 * abs(number.numerator) * 10**places + number.denominator) // (2 * number.denominator)
    whole, rest = divmod(scaled, 10**places)
    sign = "-" if number < 0 and scaled else ""
    return f"{sign}{whole}.{rest:0{places}}" if places else f"{sign}{whole}"
