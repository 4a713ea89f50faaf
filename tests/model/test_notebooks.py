"""Problems and assignments beside numpy, pandas and sympy, and as a notebook shows them."""

import io
from fractions import Fraction as F
from html.parser import HTMLParser

import numpy
import pandas
import pytest
import sympy

import exactrawls as er
from exactrawls.model.display import problem_html

PROBLEM = er.Problem.from_profile("abc abc bca")
MATRIX = [[F(1, 2), F(1, 2), 0], [F(1, 2), F(1, 2), 0], [0, 0, 1]]  # the paper's Example 2
X = er.Assignment.from_matrix(PROBLEM, MATRIX)


class Cells(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.rows, self.tags, self.inside = [], set(), False
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag in ("th", "td"):
            self.rows[-1].append("")
            self.inside = True

    def handle_endtag(self, tag):
        self.inside &= tag not in ("th", "td")

    def handle_data(self, data):
        if self.inside:
            self.rows[-1][-1] += data


def test_numpy_gets_the_exact_matrix():
    assert numpy.array(X).shape == (3, 3) and numpy.array(X).tolist() == MATRIX
    assert all(type(entry) is F for entry in numpy.asarray(X).flat)
    assert numpy.array(X, dtype=float)[0].tolist() == [0.5, 0.5, 0]


@pytest.mark.parametrize(
    "make",
    [
        lambda: numpy.array(X),
        lambda: sympy.Matrix(MATRIX),
        lambda: sympy.ImmutableSparseMatrix(MATRIX),
        lambda: pandas.DataFrame(MATRIX),
        lambda: pandas.DataFrame(MATRIX, index=[1, 2, 3], columns=list("abc")).loc[[3, 1, 2], list("cab")],
        lambda: pandas.DataFrame(MATRIX, columns=list("abc"))[list("bca")],
        lambda: pandas.read_csv(io.StringIO("agent,c,b,a\n3,1,0,0\n2,0,1/2,1/2\n1,0,1/2,1/2"), index_col=0),
    ],
)
def test_other_libraries_matrices_are_read(make):
    assert er.Assignment.from_matrix(PROBLEM, make()) == X


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: pandas.DataFrame(MATRIX, columns=list("abz")), "no column for the object 'c'"),
        (lambda: pandas.DataFrame(MATRIX, index=[1, 1, 3]), "no row for the agent '2'"),
        (lambda: pandas.DataFrame(MATRIX, index=[2, 1, 0]), "no row for the agent '3'"),
        (lambda: pandas.DataFrame(MATRIX).astype(float), "the float 0.5, which is not exact"),
        (lambda: sympy.Matrix(MATRIX) * sympy.sqrt(2), "which is not a number"),
        (lambda: sympy.Matrix(MATRIX).evalf(), "which is not a number"),
        (lambda: numpy.array(3), "give 3 rows of 3 numbers"),
    ],
)
def test_a_doubtful_matrix_is_refused(make, words):
    with pytest.raises(er.InputError, match=words):
        er.Assignment.from_matrix(PROBLEM, make())


def test_a_mixture_is_exact():
    y = er.Assignment.from_dict(PROBLEM, {"1": "c", "2": "a", "3": "b"})
    assert X.mix(y, "1/3").matrix() == ((F(1, 3),) * 3, (F(2, 3), F(1, 3), 0), (0, F(1, 3), F(2, 3)))
    assert (X.mix(y, 0), X.mix(y, 1), X.mix(y)) == (X, y, y.mix(X))


@pytest.mark.parametrize(
    ("other", "weight", "words"),
    [
        (X, "3/2", "from 0 to 1"),
        (X, 0.1, "not exact"),
        (MATRIX, 1, "not an Assignment"),
        (er.solve(er.Problem.from_profile("abc abc abc")), 1, "different problems"),
    ],
)
def test_a_bad_mixture_is_refused(other, weight, words):
    with pytest.raises(er.InputError, match=words):
        X.mix(other, weight)


def test_they_display_as_tables():
    assert Cells(X._repr_html_()).rows[:2] == [["agent", "a", "b", "c"], ["1", "1/2", "1/2", "0"]]
    tied = er.Problem.from_rankings({"1": [["a", "b"], "c"], "2": ["c"]}, capacities={"c": 2})
    assert Cells(problem_html(tied)).rows == [["agent", "rank 1", "rank 3"], ["1", "a, b", "c"], ["2", "c", ""]]
    assert "c: 2" in problem_html(tied)


def test_a_large_table_is_cut_and_says_so():
    problem = er.Problem.from_rankings({str(i): [f"o{(i + o) % 300}" for o in range(300)] for i in range(300)})
    for text in problem_html(problem), er.solve(problem)._repr_html_():
        assert len(Cells(text).rows) == 41 and "the first 40 agents are shown" in text and len(text) < 30_000


def test_names_stay_text():
    name = "<script>$x$</script>_&"
    x = er.solve(er.Problem.from_rankings({name: [name]}))
    for text in problem_html(x.problem), x._repr_html_():
        assert Cells(text).rows[1][0] == name and "script" not in Cells(text).tags and "$x$" not in text
    assert r"\$x\$" in x.to_latex() and r"\_\&" in x.to_latex()


def test_latex_has_the_matrix():
    assert r"1 & \frac{1}{2} & \frac{1}{2} & 0 \\" in X.to_latex()


def test_a_sparse_market_is_shown_but_never_made_dense():
    problem = er.Problem.from_rankings({str(i): [f"o{i}"] for i in range(6000)})
    x = er.Assignment.from_dict(problem, {str(i): f"o{i}" for i in range(6000)})
    assert Cells(x._repr_html_()).rows[1] == ["0", "o0: 1"]
    for dense in x.matrix, x.to_latex, lambda: numpy.array(x):
        with pytest.raises(er.InputError, match="36,000,000 entries"):
            dense()
