"""The record (acta) of a draw: a page or two to print and sign."""

from exactrawls.lottery import Draw
from exactrawls.report.rendering import render
from exactrawls.report.standing import standing
from exactrawls.text.messages import listing

ONE_COLUMN, FULL_SIZE = 12, 60  # the most families in one column, and the most lines in type of full size
HALF_LINE, THIRD_LINE = 36, 26  # the characters of a family and its flat that fit a line, in two columns and in three
EMPTY_FLATS = 40


def html(draw: Draw, cooperative: str = "", place: str = "", date: str = "") -> str:
    """What is not given is left as a line to fill in by hand."""
    who, matching = standing(draw.lottery.problem), draw.matching
    results, given = who.results(matching), {*matching.values(), who.outside}
    widths = sorted(len(agent) + len(flat) for agent, flat, _ in results)
    dense = sum(1 + width // HALF_LINE for width in widths) > FULL_SIZE
    columns = 1 if len(results) <= ONE_COLUMN else 3 if dense and widths[len(widths) // 2] <= THIRD_LINE else 2
    return render(
        "record.html",
        draw=draw,
        lottery=draw.lottery,
        who=who,
        results=results,
        columns=columns,
        dense=dense,
        empty=listing((name for name in who.problem.objects if name not in given), EMPTY_FLATS),
        heads={"cooperative": cooperative.strip(), "place": place.strip(), "date": date.strip()},
    )
