"""A proof for a referee: the profiles, what the axioms give there, and numbered steps. It needs no package."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from exactrawls.existence.writing import notation
from exactrawls.existence.writing.stated import Stated, stated
from exactrawls.model.documents import Document
from exactrawls.text.latex import escape
from exactrawls.text.messages import listing
from proofs_check.impossibility.clauses import ALWAYS, DIFFERS
from proofs_check.impossibility.profiles import LETTERS, spelled
from proofs_check.impossibility.rows import Row

ROWS = 250  # of a table; a longer one is left to the certificate
AT_A_GLANCE = 4  # a sum with more rows from the axioms is set out with its weights
TABLE_LINES = 20  # a tabular cannot break across pages

_PLAIN = {"axiom", "problem", "agent", "other", "reported", "renaming", "sites", "clause"}  # these fit in a citation
_GUIDE = (
    "Write $x^k_{ia}$ for the probability that agent $i$ gets object $a$ at the profile $R_k$. Each step adds up the "
    "facts that it cites, and uses that no probability is negative. The \\emph{totals} at a profile are that each "
    "agent's probabilities, and each object's, add up to 1. Where a sum is long, its weights are shown."
)


def fragment(statement: str, document: Document) -> str:
    said = "\n\\par\\noindent ".join(map(escape, statement.split("\n")))
    if not document:
        return f"{said}\n"
    rest = _table(document["table"]) if (proof := stated(document)) is None else _Writer(proof).paragraphs()
    return "\n\n".join([rf"\noindent\textbf{{Theorem.}} {said}", *rest]) + "\n"


def _table(table: Document) -> Iterator[str]:
    if len(table["rows"]) > ROWS:
        yield f"The table has {len(table['rows']):,} rows, which are in the certificate."
        return
    names = " and the ".join(table["symmetry"])
    yield r"\medskip\noindent " + (f"The rule follows any renaming of the {names}. " if names else "") + "Its outputs:"
    for row in table["rows"]:
        yield rf"\noindent\hangindent=2em At \textit{{{row['profile']}}}: {notation.matrix(row['assignment'])}."


class _Fact(NamedTuple):
    """One part of a sum. Its `kind` is "axiom", "step", "total", or "case" for what is supposed on the branch."""

    kind: str
    text: str
    source: str
    weight: Fraction


class _Writer:
    def __init__(self, proof: Stated) -> None:
        self.body, self.market, self.n = proof.body, proof.market, proof.market.n
        self.instances, self.clauses = proof.body["instances"], list(proof.clauses)
        spelt = (at for at, i in enumerate(self.instances) if len(self.clauses[at]) != 1 or not i.keys() <= _PLAIN)
        self.labels = {at: f"A{label}" for label, at in enumerate(spelt, 1)}
        self.steps = 0

    def paragraphs(self) -> Iterator[str]:
        yield rf"\medskip\noindent\textit{{Proof.}} Suppose that there is such a rule. {_GUIDE} The profiles:"
        for at, profile in enumerate(self.market.profiles):
            rankings = ", ".join(f"${i}\\colon {word}$" for i, word in enumerate(spelled(profile).split(), 1))
            yield rf"\noindent\quad {notation.profile(at)}: \quad {rankings}"
        yield from [r"\medskip\noindent What the axioms give there:"] * bool(self.labels)
        for at, label in self.labels.items():
            why = notation.reason(self.instances[at], self.n) + notation.grounds(self.instances[at])
            yield rf"\noindent\hangindent=2em ({label}) By {why}: {self._clause(at)}."
        yield r"\medskip\noindent The steps:"
        for lemma in self.body.get("lemmas", ()):
            rows = [self.market.names.row(row, len(self.market.profiles)) for row in lemma["either"]]
            known = len(self.clauses)
            self.clauses += [row.denial() for row in rows]
            claim = " or ".join(notation.relation(row, self.n) for row in rows)
            yield from self._step(f"{claim}. ", self._lemma(rows, lemma["proof"], known))
            self.clauses[known:] = [[[row] for row in rows]]
        yield from self._step("", self._last(self.body["proof"]))
        yield r"\medskip\noindent So there is no such rule.\hfill\rule{1ex}{1ex}"

    def _step(self, claim: str, argument: list[str]) -> list[str]:
        self.steps += 1
        return [rf"\smallskip\noindent\hangindent=2em ({self.steps}) {claim}{argument[0]}", *argument[1:]]

    def _clause(self, at: int) -> str:
        if self.instances[at]["axiom"] == DIFFERS:
            return "some probability is larger than the given rule's"
        return "; or ".join(notation.case(rows, self.n) for rows in self.clauses[at]) or "false"

    def _last(self, tree: Document) -> list[str]:
        if tree.get("split") in self.labels and self.instances[tree["split"]]["axiom"] == DIFFERS:
            return [f"Every probability is now that of the given rule, against ({self.labels[tree['split']]})."]
        return self._tree(tree, {}, "")

    def _lemma(self, rows: list[Row], tree: Document, denial: int) -> list[str]:
        """Where no case is split, a sum without the denial is the claim itself, and reads as a direct argument."""
        sums = [tree] if "sum" in tree else tree["cases"] if tree["split"] == denial else []
        if len(rows) != 1 or not sums or not all("sum" in leaf for leaf in sums):
            first, *rest = self._tree(tree, {}, "")
            return [f"Suppose not. {first}", *rest]
        sides = [[self._fact(part, {}) for part in leaf["sum"] if part["instance"] != denial] for leaf in sums]
        if all(map(_is_short, sides)):
            return [f"This follows from {_cited([fact for side in sides for fact in side])}."]
        leads = ["This follows"] if len(sides) == 1 else ["That it is no less follows", "That it is no more follows"]
        first, *rest = (line for lead, side in zip(leads, sides) for line in _argued(lead, side))
        return [first, *(line if line.startswith("\\") else rf"\noindent\hspace*{{2em}}{line}" for line in rest)]

    def _tree(self, tree: Document, chosen: dict[int, int], path: str) -> list[str]:
        if "sum" in tree:
            return _argued("A contradiction follows", [self._fact(part, chosen) for part in tree["sum"]])
        at = tree["split"]
        live = [case for case, branch in enumerate(tree["cases"]) if not self._is_evident(branch, chosen | {at: case})]
        if not live:
            return [f"That rules out every case of {self._source(at)}."]
        if len(live) == 1:
            first, *rest = self._tree(tree["cases"][live[0]], chosen | {at: live[0]}, path)
            return [f"Then {notation.case(self.clauses[at][live[0]], self.n)}, by {self._source(at)}. {first}", *rest]
        lines = [f"Take the cases of {self._source(at)}{' that are left' * (len(live) < len(tree['cases']))}."]
        for number, case in enumerate(live, 1):
            first, *rest = self._tree(tree["cases"][case], chosen | {at: case}, name := f"{path}.{number}".lstrip("."))
            indent = f"{2 + name.count('.')}em"
            head = rf"\noindent\hangindent={indent}\hspace*{{{indent}}}\textit{{Case {name}}}"
            lines += [f"{head}: {notation.case(self.clauses[at][case], self.n)}. {first}", *rest]
        return lines

    def _is_evident(self, tree: Document, chosen: dict[int, int]) -> bool:
        """Whether the case just denies something that is supposed on this branch."""
        return 0 < len(tree.get("sum", ())) <= 2 and all(
            self._fact(part, chosen).kind == "case" for part in tree["sum"]
        )

    def _fact(self, part: Document, chosen: dict[int, int]) -> _Fact:
        at = part["instance"]
        row = self.clauses[at][chosen.get(at, 0)][part["row"]]
        text, weight = notation.relation(row, self.n), Fraction(part["weight"]) * (-1 if notation.is_zero(row) else 1)
        if at in chosen or at >= len(self.instances) + self.steps:
            return _Fact("case", text, "supposed", weight)
        if at >= len(self.instances):
            return _Fact("step", text, self._source(at), weight)
        if self.instances[at]["axiom"] == ALWAYS:
            line = f"agent {part['row'] + 1}" if part["row"] < self.n else f"${LETTERS[part['row'] - self.n]}$"
            return _Fact("total", text, f"{line} at {notation.profile(self.instances[at]['problem'])}", weight)
        return _Fact("axiom", text, self._source(at), weight)

    def _source(self, at: int) -> str:
        if at >= len(self.instances):
            return f"({step})" if (step := at - len(self.instances) + 1) <= self.steps else "the supposition"
        instance = self.instances[at]
        return (
            f"{escape(instance['axiom'])} ({self.labels[at]})"
            if at in self.labels
            else notation.reason(instance, self.n)
        )


def _is_short(facts: Sequence[_Fact]) -> bool:
    return sum(fact.kind == "axiom" for fact in facts) <= AT_A_GLANCE and len(facts) <= 3 * AT_A_GLANCE


def _cited(facts: Sequence[_Fact]) -> str:
    def each(kind: str) -> list[_Fact]:
        return list(dict.fromkeys(fact._replace(weight=Fraction(1)) for fact in facts if fact.kind == kind))

    pieces = [f"{fact.text} ({fact.source})" for fact in each("axiom")] + [fact.text for fact in each("case")]
    if steps := sorted((fact.source for fact in each("step")), key=lambda source: (len(source), source)):
        pieces.append(f"step{'s' * (len(steps) > 1)} {listing(steps, 100)}")
    if totals := [fact.source for fact in each("total")]:
        places = dict.fromkeys(source.partition(" at ")[2] for source in totals)
        pieces.append(f"the total of {totals[0]}" if len(totals) == 1 else f"the totals at {listing(places, 100)}")
    return "; ".join(pieces) or "nothing else"


def _argued(lead: str, facts: Sequence[_Fact]) -> list[str]:
    if _is_short(facts):
        return [f"{lead} from {_cited(facts)}."]
    weights = [fact.weight for fact in facts]
    scale = Fraction(lcm(*(weight.denominator for weight in weights)), gcd(*(weight.numerator for weight in weights)))
    lines = [
        rf"${fact.weight * scale}\times$ & {fact.text} & {'the total of ' * (fact.kind == 'total')}{fact.source} \\"
        for fact in facts
    ]
    head = r"\noindent\hspace*{2em}\begin{tabular}{r p{0.4\linewidth} p{0.38\linewidth}}"
    blocks = (lines[at : at + TABLE_LINES] for at in range(0, len(lines), TABLE_LINES))
    return [f"{lead} from this sum:", *("\n".join([head, *block, r"\end{tabular}"]) for block in blocks)]
