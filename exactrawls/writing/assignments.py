"""An assignment as a table, in the shape that suits each format."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from exactrawls.model import limits
from exactrawls.model.assignment import Assignment, ranked_row
from exactrawls.text.language import say
from exactrawls.writing.table import Cell, Rounded, Table, cell_text

SHORT_LIST = 40  # up to this many entries, each has a line to itself
SMALL_MATRIX = 12  # up to this many objects, a matrix fits a printed page

Shown = Callable[[int, int, int], tuple[Cell, Cell]]  # for (agent, object, rank), what people see of the last two


def assignment_table(
    x: Assignment, form: str, width: int, shown: Shown, title: str = "", notes: Sequence[str] = ()
) -> Table:
    """CSV is the whole matrix, with names. People see a matrix only in print, and only if it is small.

    A matrix that would be too large to read back has a row for each positive entry instead.
    """
    agents, objects = x.problem.agents, x.problem.objects
    if form == "csv" and len(agents) * len(objects) > limits.CELLS:
        entries: list[list[Cell]] = [
            [agent, objects[o], share] for agent, row in zip(agents, x.rows) for o, share in row
        ]
        return Table(["agent", "object", "probability"], entries, title, notes)
    if form == "csv" or (form == "latex" and len(objects) <= SMALL_MATRIX):
        rows: list[list[Cell]] = [[agent, *row] for agent, row in zip(agents, x.matrix())]
        return Table(["agent" if form == "csv" else say("agent"), *objects], rows, title, notes)
    return _chances(x, width if form == "table" else 0, shown)._replace(title=title, notes=notes)


def _chances(x: Assignment, width: int, shown: Shown) -> Table:
    """Each agent's objects, best first. A long list runs in as many columns as fit."""
    problem, heading = x.problem, [say("object"), say("rank"), say("chance"), say("percent")]
    entries: list[list[list[Cell]]] = [
        [[*shown(i, o, rank), share, Rounded(share, 1, percent=True)] for rank, o, share in ranked_row(x, i)]
        for i in range(len(problem.agents))
    ]
    across, total = 1, sum(map(len, entries))
    if total > SHORT_LIST:
        columns = zip(heading, *(entry for row in entries for entry in row))
        size = sum(max(len(cell_text(cell)) for cell in column) + 2 for column in columns) + 3
        room = width - max(map(len, [say("agent"), *problem.agents])) + 3
        across = max(1, min(room // size, round(Fraction(total, len(entries)) + Fraction(1, 4))))
    rows: list[list[Cell]] = []
    for agent, row in zip(problem.agents, entries):
        for start in range(0, len(row), across):
            cells = [cell for entry in row[start : start + across] for cell in ["|", *entry]][1:]
            rows.append([None if start else agent, *cells, *[None] * (5 * across - 1 - len(cells))])
    return Table([say("agent"), *(["|", *heading] * across)[1:]], rows)
