"""The record (acta) of a draw: a page or two to print and sign."""

from exactrawls.lottery import Draw
from exactrawls.report.rendering import render
from exactrawls.report.standing import standing
from exactrawls.text.messages import listing

ONE_COLUMN, TWO_COLUMNS = 12, 60  # the most families in each layout; more take three columns
EMPTY_FLATS = 40


def html(draw: Draw, cooperative: str = "", place: str = "", date: str = "") -> str:
    """What is not given is left as a line to fill in by hand."""
    who, matching = standing(draw.lottery.problem), draw.matching
    results, given = who.results(matching), {*matching.values(), who.outside}
    columns = 1 if len(results) <= ONE_COLUMN else 2 if len(results) <= TWO_COLUMNS else 3
    return render(
        "record.html",
        draw=draw,
        lottery=draw.lottery,
        who=who,
        results=results,
        columns=columns,
        empty=listing((name for name in who.problem.objects if name not in given), EMPTY_FLATS),
        heads={"cooperative": cooperative.strip(), "place": place.strip(), "date": date.strip()},
    )
