"""A witness as LaTeX: its sentences, then each problem beside its assignment."""

from exactrawls.model.assignment import Assignment, ranked_row
from exactrawls.model.problem import Problem
from exactrawls.text.latex import escape, number

WIDEST = 10  # more objects than this do not fit a page as a matrix
LONGEST = 30


def fragment(text: str, x: Assignment, y: Assignment | None) -> str:
    problem = x.problem
    sentences = escape(text)
    if not any(sign in name for name in problem.agents + problem.objects for sign in ">="):  # so they are ours
        sentences = sentences.replace(r" \textgreater{} ", r" $\succ$ ").replace(" = ", r" $\sim$ ")
    if len(problem.objects) > WIDEST or len(problem.agents) > LONGEST:
        return f"{sentences}\n" + ("" if y is None else _differences(x, y))
    displays = [_display(_rankings(problem, None), _matrix("x", x))]
    if y is not None and y.problem == problem:
        displays.append(_display(_matrix("y", y)))
    elif y is not None:
        displays.append(_display(_rankings(y.problem, problem), _matrix("x'", y)))
    return "\n".join([sentences, *displays]) + "\n"


def _display(*arrays: str) -> str:
    """Side by side while they are narrow."""
    wide = arrays[0].splitlines()[0].count("c") > 8 or max(map(len, arrays[0].splitlines())) > 130
    return "\\[\n" + ("\n\\]\n\\[\n" if wide else "\n\\qquad\n").join(arrays) + "\n\\]"


def _name(name: str) -> str:
    return name if len(name) == 1 and name.isascii() and name.isalnum() else f"\\mbox{{{escape(name)}}}"


def _array(columns: str, rows: list[list[str]], header: bool = False) -> str:
    lines = [" & ".join(row) + r" \\[2pt]" + r" \hline" * (header and at == 0) for at, row in enumerate(rows)]
    return "\n".join([f"\\begin{{array}}{{{columns}}}", *lines, r"\end{array}"])


def _rankings(problem: Problem, truth: Problem | None) -> str:
    """A row for each agent, best first, with ties in braces. A ranking that is not the true one has a prime."""
    rows = []
    for agent, choices, ranks in zip(problem.agents, problem.choices, problem.choice_ranks):
        tiers: dict[int, list[str]] = {}
        for o, rank in zip(choices, ranks):
            tiers.setdefault(rank, []).append(_name(problem.objects[o]))
        cells = [tier[0] if len(tier) == 1 else f"\\{{{', '.join(tier)}\\}}" for tier in tiers.values()]
        prime = "'" * (truth is not None and truth.choices[truth.agent_number(agent)] != choices)
        rows.append([f"\\succeq{prime}_{{{_name(agent)}}}", *cells])
    return _array("c|" + "c" * (max(map(len, rows)) - 1), rows)


def _matrix(symbol: str, x: Assignment) -> str:
    problem = x.problem
    rows = [[symbol, *map(_name, problem.objects)]]
    rows += [[_name(agent), *map(number, row)] for agent, row in zip(problem.agents, x.matrix())]
    if any(amount != 1 for amount in problem.supply):
        rows.append([r"\hline \mbox{capacity}", *map(number, problem.supply)])
    return _array("c|" + "c" * len(problem.objects), rows, header=True)


def _differences(x: Assignment, y: Assignment) -> str:
    """For a large problem, the probabilities that change."""
    rows = []
    for j, agent in enumerate(y.problem.agents):
        i = x.problem.agent_number(agent)
        before, after = ({o: share for _, o, share in ranked_row(z, at)} for z, at in ((x, i), (y, j)))
        for o in before | after:
            if before.get(o) != after.get(o):
                rows.append(
                    [_name(agent), _name(x.problem.objects[o]), number(before.get(o, 0)), number(after.get(o, 0))]
                )
    if len(rows) > LONGEST:
        rows[LONGEST:] = [[f"\\multicolumn{{4}}{{c}}{{\\mbox{{and {len(rows) - LONGEST:,} more}}}}"]]
    header = [f"\\mbox{{{word}}}" for word in ("agent", "object", "before", "after")]
    return _display(_array("ll|cc", [header, *rows], header=True)) + "\n"
