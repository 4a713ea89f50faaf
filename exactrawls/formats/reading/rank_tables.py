"""A table with a row for each agent, a column for each object, and ranks in its cells."""

from exactrawls.formats.reading.draft import Draft, positional


def draft_of_plain(grid, options):
    draft = Draft("a table of ranks", grid.rows[0][1:])
    for r, row in enumerate(grid.rows[1:], 1):
        pairs = sorted((int(cell), o) for o, cell in enumerate(row[1:]) if cell)
        draft.agents.append(row[0])
        draft.places.append(grid.place(r))
        draft.rankings.append((tuple(o for _, o in pairs), positional([rank for rank, _ in pairs])))
    return draft
