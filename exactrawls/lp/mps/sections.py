"""What the lines of each section of an MPS file mean."""

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction

from exactrawls.lp.mps.lines import Fault
from exactrawls.lp.results import Bounds, Row
from exactrawls.model.errors import InputError
from exactrawls.model.numbers import ONE, ZERO, exact
from exactrawls.text.messages import listing, quoted, suggestion
from exactrawls.text.numerals import show

INFINITE = 10**30  # by custom, a bound this far out is none

_SENSES = {"L": "<=", "E": "=", "G": ">=", "N": ""}
_SIGNS = {"MIN": 1, "MINIMIZE": 1, "MINIMISE": 1, "MAX": -1, "MAXIMIZE": -1, "MAXIMISE": -1}
_SIDES = {"LO": (0,), "UP": (1,), "FX": (0, 1), "MI": (0,), "PL": (1,), "FR": (0, 1)}
_REFUSED = dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms") | {
    "CSECTION": "cones",
    "SOS": "special ordered sets",
    "SETS": "special ordered sets",
    "INDICATORS": "indicator constraints",
}
_ONLY_LINEAR = "and only linear programs are solved"


class Draft:
    """A program while its file is read. Rows of type N constrain nothing, and the first is the objective."""

    def __init__(self, ignored_sets: Collection[str]) -> None:
        self._ignored = ignored_sets
        self.senses: dict[str, str] = {}
        self.terms: dict[str, dict[str, Fraction]] = {}
        self.sides: dict[str, Fraction] = {}
        self.ranges: dict[str, Fraction] = {}
        self.columns: dict[str, None] = {}
        self.bounds: dict[str, dict[int, Fraction | None]] = {}  # those given: 0 is the lower side, 1 the upper
        self.sign, self.goal = 1, ""
        self._line = 1
        self._lines: dict[str, int] = {}  # of each column's last bound
        self._sets: dict[str, str] = {}
        self._numbers: dict[str, Fraction] = {}
        self._sections: dict[str, Callable[[list[str]], None]] = {
            "NAME": self._outside,
            "OBJSENSE": self._sense,
            "OBJNAME": self._goal,
            "ROWS": self._row,
            "COLUMNS": self._column,
            "RHS": self._side,
            "RANGES": self._range,
            "BOUNDS": self._bound,
        }

    def read(
        self, lines: list[str], split: Callable[[str], list[str]]
    ) -> tuple[dict[str, Bounds], dict[str, Row], dict[str, Fraction]]:
        """The variables, the rows and the objective."""
        take: Callable[[list[str]], None] = self._outside
        try:
            for self._line, line in enumerate(lines, 1):
                if not (fields := split(line)) or line[0] == "*" or not fields[0].strip("*"):
                    continue
                if "$" in line or "*" in line:
                    fields = self._uncommented(fields)
                if line[0] in " \t" and len(fields) > 1 and self.senses:
                    take(fields)
                elif fields[0].upper() == "ENDATA":
                    self._nothing_follows(lines)
                    return self._finished()
                else:
                    take = self._heading(fields, take)
            raise Fault("the file ends without ENDATA; check that it is a whole MPS file")
        except Fault as fault:
            fault.line = self._line
            raise

    def _nothing_follows(self, lines: list[str]) -> None:
        """Notes may stand after ENDATA, but some writers put the quadratic terms there."""
        end = self._line
        for self._line, line in enumerate(lines[end:], end + 1):
            if fields := line.split():
                _require_linear(fields)
                if len(fields) == 1 and fields[0] in self._sections.keys() - {"NAME"}:
                    raise Fault(f"the section {fields[0]} comes after ENDATA; move ENDATA to the end, or cut this off")
        self._line = end

    def _uncommented(self, fields: list[str]) -> list[str]:
        for at, field in enumerate(fields[2:], 2):
            if field[0] in "$*" and field not in self.senses and field not in self.columns:
                return fields[:at]
        return fields

    def _heading(self, fields: list[str], take: Callable[[list[str]], None]) -> Callable[[list[str]], None]:
        """What reads the lines that follow. In the free form, this line too may be data that is not indented."""
        word = fields[0].upper()
        _require_linear(fields)
        if word == "NAME" and not self.senses:
            return self._outside
        if word in self._sections and len(fields) < 3:
            if word in ("OBJSENSE", "OBJNAME") and fields[1:]:
                self._sections[word](fields[1:])
            return self._sections[word]
        if len(fields) == 1 and take not in (self._sense, self._goal):
            known = [*self._sections, "ENDATA"]
            raise Fault(f"{quoted(fields[0])} is no section{suggestion(word, known)}; those are {listing(known)}")
        take(fields)
        return take

    def _outside(self, fields: list[str]) -> None:
        raise Fault(
            f"{quoted(' '.join(fields))} is in no section; start an MPS file with NAME and ROWS, a comment with *"
        )

    def _sense(self, fields: list[str]) -> None:
        if len(fields) > 1 or fields[0].upper() not in _SIGNS:
            raise Fault(f"the objective's sense is {quoted(' '.join(fields))}; write MIN or MAX")
        self.sign = _SIGNS[fields[0].upper()]

    def _goal(self, fields: list[str]) -> None:
        self.goal = " ".join(fields)

    def _row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in _SENSES:
            raise Fault(f"{quoted(' '.join(fields))} is no row; give a type (N, L, E or G) and a name")
        kind, name = fields
        if name in self.senses:
            raise Fault(f"there is already a row {quoted(name)}; rename one of them")
        self.senses[name], self.terms[name] = _SENSES[kind.upper()], {}

    def _column(self, fields: list[str]) -> None:
        column, count, rows, numbers = fields[0], len(fields), self.terms, self._numbers
        if count not in (3, 5):
            raise Fault(f"the line has {count} fields; give a column, then a row and a number, once or twice")
        self.columns[column] = None
        for at in range(1, count, 2):
            if (terms := rows.get(fields[at])) is None:
                if fields[at].strip("'\"").upper() == "MARKER":
                    raise Fault(f"the marker makes variables integer, {_ONLY_LINEAR}; remove the markers to relax them")
                raise _unknown("row", fields[at], rows)
            if column in terms:
                raise Fault(f"column {quoted(column)} already has an entry in row {quoted(fields[at])}; keep one")
            text = fields[at + 1]
            terms[column] = numbers[text] if text in numbers else self._number(text)

    def _side(self, fields: list[str]) -> None:
        self.sides.update(self._entries("RHS", fields, self.sides))

    def _range(self, fields: list[str]) -> None:
        self.ranges.update(self._entries("RANGES", fields, self.ranges))

    def _entries(self, section: str, fields: list[str], given: Collection[str]) -> Iterator[tuple[str, Fraction]]:
        if len(fields) > 5:
            raise Fault(f"the line has {len(fields)} fields; give a set, then a row and a number, once or twice")
        if len(fields) % 2 and not self._counts(section, fields.pop(0)):
            return
        for row, text in zip(fields[::2], fields[1::2]):
            if row not in self.senses:
                raise _unknown("row", row, self.senses) if text not in self.senses else _no_number(text)
            if row in given:
                raise Fault(f"row {quoted(row)} already has an entry in {section}; keep one")
            yield row, self._number(text)

    def _bound(self, fields: list[str]) -> None:
        kind, rest = fields[0].upper(), fields[1:]
        if kind in ("BV", "LI", "UI", "SC", "SI"):
            what = "semicontinuous" if kind[0] == "S" else "integer"
            raise Fault(f"the bound {kind} makes a variable {what}, {_ONLY_LINEAR}; use LO and UP to relax it")
        if kind not in _SIDES:
            raise Fault(f"the type of bound {quoted(fields[0])} is unknown; the types are {listing(_SIDES)}")
        if len(rest) > 3:
            raise Fault(f"the line has {len(fields)} fields; give a type, a set, a column and a number")
        numbered = kind in ("LO", "UP", "FX")
        in_a_set = len(rest) == 3 or (
            len(rest) == 2 and rest[1] in self.columns and not (numbered and rest[0] in self.columns)
        )
        if in_a_set and not self._counts("BOUNDS", rest.pop(0)):
            return
        if (column := rest[0]) not in self.columns:
            raise _unknown("column", column, self.columns)
        if numbered and len(rest) < 2:
            raise _no_number(column)
        given, self._lines[column] = self.bounds.setdefault(column, {}), self._line
        for side in _SIDES[kind]:
            bound = self._limit(rest[1], side) if numbered else None
            if given.get(side) is not None and given[side] != bound:
                raise Fault(f"column {quoted(column)} already has another {Bounds._fields[side]} bound; keep one")
            given[side] = bound

    def _limit(self, text: str, side: int) -> Fraction | None:
        if text.lower().lstrip("+-") not in ("inf", "infinity"):
            bound = self._number(text)
            if abs(bound.numerator) < INFINITE * bound.denominator:
                return bound
        if (text[0] != "-") != side:
            raise Fault(f"no number meets the {Bounds._fields[side]} bound {quoted(text)}; correct it")
        return None

    def _counts(self, section: str, name: str) -> bool:
        """A section may hold several sets of entries, of which one is meant."""
        if name in self._ignored:
            return False
        if (first := self._sets.setdefault(section, name)) != name:
            raise Fault(
                f"{section} has the set {quoted(name)} besides {quoted(first)}; "
                "correct the name, or list the one that you do not mean in ignored_sets"
            )
        return True

    def _number(self, text: str) -> Fraction:
        if text not in self._numbers:
            units, _, decimals = text.partition(".")
            digits = units + decimals
            if len(text) < 30 and text.isascii() and digits.removeprefix("-").isdigit() and decimals[:1] != "-":
                self._numbers[text] = Fraction(int(digits), 10 ** len(decimals))
            else:
                fortran = text[-1].isdigit() and text[0] in "+-.0123456789"  # it writes 1D3 for 1E3
                try:
                    self._numbers[text] = exact(text.upper().replace("D", "E") if fortran else text, "a value")
                except InputError as error:
                    raise Fault(str(error)) from None
        return self._numbers[text]

    def _finished(self) -> tuple[dict[str, Bounds], dict[str, Row], dict[str, Fraction]]:
        free = [name for name, sense in self.senses.items() if not sense]
        if self.goal and self.goal not in free:
            raise Fault(f"OBJNAME names {quoted(self.goal)}, which is no row of type N; correct the name")
        goal = self.goal or next(iter(free), "")
        variables = dict.fromkeys(self.columns, Bounds(ZERO, None)) | {c: self._interval(c) for c in self.bounds}

        def added(name: str, bounds: Bounds) -> str:
            while name in variables:
                name += "'"
            variables[name] = bounds
            return name

        if not all(self._numbers.values()):
            self.terms = {name: {c: a for c, a in terms.items() if a} for name, terms in self.terms.items()}
        rows = {}
        for name, sense in self.senses.items():
            terms = self.terms[name]
            if sense and (width := self.ranges.get(name)) is not None and abs(width) < INFINITE:
                below = sense == "<=" or (sense == "=" and width < 0)
                terms[added(f"{name} slack", Bounds(ZERO, abs(width)))] = ONE if below else -ONE
                sense = "="
            elif sense == "=" and width is not None:
                sense = "<=" if width < 0 else ">="
            if sense:
                rows[name] = Row(terms, sense, self.sides.get(name, ZERO))
        objective = self.terms.get(goal, {})
        if constant := self.sides.get(goal):
            objective[added(f"{goal} constant", Bounds(ONE, ONE))] = -constant
        return variables, rows, objective if self.sign > 0 else {c: -a for c, a in objective.items()}

    def _interval(self, column: str) -> Bounds:
        """By custom, a negative upper bound alone takes away the lower bound of 0."""
        given = self.bounds[column]
        upper = given.get(1)
        lower = given.get(0, None if upper is not None and upper.numerator < 0 else ZERO)
        if lower is not None and upper is not None and 0 in given and lower > upper:
            self._line = self._lines[column]
            raise Fault(
                f"the lower bound of {quoted(column)}, {show(lower)}, is above its upper bound, {show(upper)}; "
                "correct one of them"
            )
        return Bounds(lower, upper)


def _require_linear(heading: list[str]) -> None:
    if (word := heading[0].upper()) in _REFUSED and len(heading) < 3 + 2 * (word == "CSECTION"):
        raise Fault(f"the section {word} has {_REFUSED[word]}, {_ONLY_LINEAR}; remove the section")


def _unknown(role: str, name: str, known: Collection[str]) -> Fault:
    return Fault(f"{quoted(name)} is no {role}{suggestion(name, known)}; correct it, or declare it in {role.upper()}S")


def _no_number(name: str) -> Fault:
    return Fault(f"no number follows {quoted(name)}; add it")
