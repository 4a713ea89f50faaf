"""A proof for a referee: the profiles, what the axioms give there, and numbered steps. It needs no package."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from exactrawls.existence.writing.stated import Stated, stated
from exactrawls.model.documents import Document
from exactrawls.text.latex import escape, number
from proofs_check.impossibility.clauses import ALWAYS, DIFFERS
from proofs_check.impossibility.profiles import LETTERS, spelled
from proofs_check.impossibility.rows import Cases, Number, Row

ROWS = 250  # of a table; a longer one is left to the certificate

_SENSES = {"=": "=", ">=": r"\ge", ">": ">"}
_PLAIN = {"axiom", "problem", "agent", "other", "reported", "sites", "clause"}  # fields that fit in a citation
_GUIDE = (
    "Write $x^k_{ia}$ for the probability that agent $i$ gets object $a$ at the profile $R_k$. Each step adds up the "
    "facts that it lists, each times the factor before it, if any. As no probability is negative, the sum gives what "
    "the step claims."
)


def fragment(statement: str, document: Document) -> str:
    head = [r"\noindent\textbf{Theorem.} " + "\n\\par\\noindent ".join(map(escape, statement.split("\n")))]
    if (proof := stated(document)) is not None:
        return "\n\n".join([*head, *_Writer(proof).paragraphs()]) + "\n"
    return "\n\n".join([*head, *_table(document["table"])] if document else [escape(statement)]) + "\n"


def _table(table: Document) -> Iterator[str]:
    if len(table["rows"]) > ROWS:
        yield f"The table has {len(table['rows']):,} rows, which are in the certificate."
        return
    names = " and the ".join(table["symmetry"])
    yield r"\medskip\noindent " + (f"The rule follows any renaming of the {names}. " if names else "") + "Its outputs:"
    for row in table["rows"]:
        yield rf"\noindent\hangindent=2em At \textit{{{row['profile']}}}: {_matrix(row['assignment'])}."


def _matrix(matrix: Mapping[str, Mapping[str, str]]) -> str:
    rows = ((agent, _sum([(Fraction(q), o) for o, q in row.items()])) for agent, row in matrix.items() if row)
    return ", ".join(rf"${agent}\colon {terms}$" for agent, terms in rows) or "nothing"


def _sum(terms: list[tuple[Number, str]]) -> str:
    signed = (
        f"{'-' if c < 0 else '+'} {'' if abs(c) == 1 and name else number(abs(c))}{name}" for c, name in terms if c
    )
    return " ".join(signed).removeprefix("+ ") or "0"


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
            yield rf"\noindent\quad $R_{{{at + 1}}}$: \quad {rankings}"
        yield from [r"\medskip\noindent What the axioms give there:"] * bool(self.labels)
        for at, label in self.labels.items():
            yield rf"\noindent\hangindent=2em ({label}) By {self._reason(at)}{self._data(at)}: {self._clause(at)}."
        yield r"\medskip\noindent The steps:"
        for lemma in self.body.get("lemmas", ()):
            rows = [self.market.names.row(row, len(self.market.profiles)) for row in lemma["either"]]
            known = len(self.clauses)
            self.clauses += [row.denial() for row in rows]
            claim, (first, *rest) = " or ".join(map(self._row, rows)), self._lemma(rows, lemma["proof"], known)
            self.clauses[known:] = [[[row] for row in rows]]
            self.steps += 1
            yield from [rf"\smallskip\noindent\hangindent=2em ({self.steps}) {claim}. {first}", *rest]
        first, *rest = self._last(self.body["proof"])
        yield from [rf"\smallskip\noindent\hangindent=2em ({self.steps + 1}) {first}", *rest]
        yield r"\medskip\noindent So there is no such rule.\hfill\rule{1ex}{1ex}"

    def _last(self, tree: Document) -> list[str]:
        if "split" in tree and tree["split"] in self.labels and self.instances[tree["split"]]["axiom"] == DIFFERS:
            return [f"Every probability is now that of the given rule, against ({self.labels[tree['split']]})."]
        return self._tree(tree, {}, "")

    def _lemma(self, rows: list[Row], tree: Document, denial: int) -> list[str]:
        """Where no case is split, the sum without the denial is the claim itself, and reads as a direct argument."""
        sums = [tree] if "sum" in tree else tree["cases"] if tree["split"] == denial else []
        if len(rows) != 1 or not sums or not all("sum" in leaf for leaf in sums):
            first, *rest = self._tree(tree, {}, "")
            return [f"Suppose not. {first}", *rest]
        parts = [[part for part in leaf["sum"] if part["instance"] != denial] for leaf in sums]
        if len(sums) == 1 or _weights(parts[0], 1) == _weights(parts[1], -1):
            return [f"From {self._facts(parts[0], {})}."]
        return [f"It is no less, from {self._facts(parts[0], {})}. It is no more, from {self._facts(parts[1], {})}."]

    def _tree(self, tree: Document, chosen: dict[int, int], path: str) -> list[str]:
        if "sum" in tree:
            return [f"A contradiction follows from {self._facts(tree['sum'], chosen)}."]
        at, lines = tree["split"], [f"Split on {self._source(tree['split'])}."]
        for case, (rows, branch) in enumerate(zip(self.clauses[at], tree["cases"])):
            first, *rest = self._tree(branch, chosen | {at: case}, name := f"{path}.{case + 1}".lstrip("."))
            indent = f"{2 + name.count('.')}em"
            head = rf"\noindent\hangindent={indent}\hspace*{{{indent}}}\textit{{Case {name}}}"
            lines += [f"{head}: {self._case(rows)}. {first}", *rest]
        return lines

    def _facts(self, parts: list[Document], chosen: dict[int, int]) -> str:
        facts = []
        for part in parts:
            at, weight = part["instance"], Fraction(part["weight"])
            row, source = self.clauses[at][chosen.get(at, 0)][part["row"]], self._source(at)
            is_step = len(self.instances) <= at < len(self.instances) + self.steps and at not in chosen
            weight *= -1 if _is_zero(row) else 1
            factor = "" if weight == 1 else "$-$" if weight == -1 else rf"${number(weight)}\times$"
            if at < len(self.instances) and self.instances[at]["axiom"] == ALWAYS:
                line = f"agent {part['row'] + 1}" if part["row"] < self.n else f"${LETTERS[part['row'] - self.n]}$"
                facts.append(f"{factor}[the total of {line} at {self._profile(self.instances[at]['problem'])} is 1]")
            else:
                why = "in this case" if at in chosen else f"by {source}"
                facts.append(f"{factor}{source}" if is_step else f"{factor}[{self._row(row)}, {why}]")
        return "; ".join(facts) or "nothing else"

    def _source(self, at: int) -> str:
        if at >= len(self.instances):
            return f"({step})" if (step := at - len(self.instances) + 1) <= self.steps else "the supposition"
        return f"{escape(self.instances[at]['axiom'])} ({self.labels[at]})" if at in self.labels else self._reason(at)

    def _reason(self, at: int) -> str:
        instance = self.instances[at]
        if instance["axiom"] == DIFFERS:
            return "the supposition that it is another rule"
        if "sites" in instance:
            return f"{escape(instance['axiom'])}, as assumed"
        agents = [instance[field] for field in ("agent", "other") if field in instance]
        who = f" for agent{'s' * (len(agents) > 1)} {' and '.join(agents)}" if agents else ""
        here = self._profile(instance["problem"])
        if "reported" not in instance:
            return f"{instance['axiom']}{who} at {here}"
        names = {"agents": self.market.names.agents, "objects": self.market.names.objects}
        changes = [
            f"{kind} ${''.join(names[kind])}$ as ${''.join(new)}$" for kind, new in instance.get("renaming", {}).items()
        ]
        renamed = f" with {' and '.join(changes)}" if changes else ""
        return f"{instance['axiom']}{who}, from {here} to {self._profile(instance['reported'])}{renamed}"

    def _data(self, at: int) -> str:
        """The matrices or the cycle with which the instance applies its axiom."""
        instance, pieces = self.instances[at], []
        if "cycle" in instance:
            held = [link["object"] for link in instance["cycle"]]
            trades = (
                f"{link['agent']} would give ${link['object']}$ for ${o}$"
                for link, o in zip(instance["cycle"], held[1:] + held)
            )
            pieces.append(f"where {' and '.join(trades)}")
        for field in ("rival", "challenger", "scores", "worse", "better"):
            if field in instance:
                pieces.append(
                    f"with the {field}{' assignment' * (field in ('worse', 'better'))} ({_matrix(instance[field])})"
                )
        if rivals := instance.get("rivals"):
            moving = (f"her probability of ${o}$ times ({_matrix(rival)})" for o, rival in zip(LETTERS, rivals))
            fixed = all(rival == rivals[0] for rival in rivals)
            pieces.append(
                f"with the rival ({_matrix(rivals[0])})" if fixed else f"with a rival that is {' plus '.join(moving)}"
            )
        return "".join(f", {piece}" for piece in pieces)

    def _clause(self, at: int) -> str:
        if self.instances[at]["axiom"] == DIFFERS:
            return "some probability is larger than the given rule's"
        cases: Cases = self.clauses[at]
        return "; or ".join(map(self._case, cases)) or "false"

    def _case(self, rows: Sequence[Row]) -> str:
        return " and ".join(self._row(row) for row in rows if row.terms or not row.holds(())) or "true"

    @staticmethod
    def _profile(at: int) -> str:
        return f"$R_{{{at + 1}}}$"

    def _row(self, row: Row) -> str:
        n = self.n
        terms = [
            (c, f"x^{{{v // n // n + 1}}}_{{{v // n % n + 1}{LETTERS[v % n]}}}") for v, c in sorted(row.terms.items())
        ]
        left, right = [term for term in terms if term[0] > 0], [(-c, name) for c, name in terms if c < 0]
        if _is_zero(row):
            return f"${_sum(right)} = 0$"
        if not left and right:
            return f"${number(-row.bound)} {_SENSES[row.sense]} {_sum(right)}$"
        return f"${_sum(left)} {_SENSES[row.sense]} {_sum([*right, (row.bound, '')])}$"


def _is_zero(row: Row) -> bool:
    """Whether it says that some probabilities are at most 0, which is printed as an equation with the other sign."""
    return row.sense == ">=" and not row.bound and max(row.terms.values(), default=0) < 0


def _weights(parts: list[Document], sign: int) -> dict[tuple[int, int], Fraction]:
    return {(part["instance"], part["row"]): sign * Fraction(part["weight"]) for part in parts}
