"""Spreadsheets as a cooperative keeps them, with more in them than the preferences."""

import pytest

from exactrawls.reading.options import Options
from exactrawls.reading.problems import read_profile
from tests.reading.files import as_xlsx, notes, preferences, read, refusal

MEANT = {"Ana": ["101", "102", "103"], "Bo": ["103", "101", "102"], "Cy": ["102", "103", "101"]}
HEADER, RANKS = "Familia,101,102,103\n", "Ana,1,2,3\nBo,2,3,1\nCy,3,1,2\n"
LISTS = "Ana,101,102,103\nBo,103,101,102\nCy,102,103,101\n"


@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "Familia,Dormitorios,101,102,103\nAna,2,1,2,3\nBo,2,2,3,1\nCy,3,3,1,2",
        "Familia,Integrantes,101,102,103\nAna,4,1,2,3\nBo,2,2,3,1\nCy,3,3,1,2",
        "Family,101,102,103,No. of bedrooms\nAna,1,2,3,2\nBo,2,3,1,2\nCy,3,1,2,1",
        "Integrantes,101,102,103\n" + RANKS,
        HEADER + "m2,55,62,70\nDormitorios,2,2,3\n" + RANKS,
        HEADER + ",2 dorm,2 dorm,3 dorm\n" + RANKS,
        "Familia,Planta baja,,Primer piso\n,101,102,103\n" + RANKS,
        HEADER + "Ana,1,2,3\n" + HEADER + "Bo,2,3,1\nCy,3,1,2",
        HEADER + "Ana,1ro,2do,3ro\nBo,2da,3ra,1ra\nCy,3er,1er,2º",
        "Familia,1ª,2ª,3ª\n" + LISTS,
        "Familia,1ro,2do,3ro\n" + LISTS,
        "Familia,Orden\nAna,101-102-103\nBo,103-101-102\nCy,102-103-101",
        "Familia,Orden\nAna,101 / 102 / 103\nBo,103 / 101 / 102\nCy,102 / 103 / 101",
    ],
)
def test_the_same_as_a_clean_file(text, ties):
    assert preferences(read(text, ties=ties)) == MEANT


def test_ordinals_over_small_numbers_may_be_floors():
    assert "--cells" in refusal("Familia,1º,2º,3º\n" + RANKS)
    assert preferences(read("Familia,1º,2º,3º\n" + RANKS, cells="ranks"))["Bo"] == ["3º", "1º", "2º"]


def test_a_dash_inside_a_name_parts_nothing():
    text = "Familia,Vivienda\nAna,1-2\nBo,2-1\nCy,1-3"
    assert preferences(read(text, unranked="unacceptable")) == {"Ana": ["1-2"], "Bo": ["2-1"], "Cy": ["1-3"]}


def test_merged_headings_tell_doors_apart():
    text = "Family,Floor 1,,Floor 2,\n,A,B,A,B\nAna,1,2,3,4\nBo,2,1,4,3"
    assert read(text).ranking("Bo") == ("Floor 1 B", "Floor 1 A", "Floor 2 B", "Floor 2 A")
    assert "skipped" not in notes(text)


def test_a_family_named_like_a_measure_stays():
    assert read(HEADER + "Price,1,1,3\nBo,2,3,1", ties=True).agents == ("Price", "Bo")
    assert read("Family,1st,2nd\nPrice,101,102\nBo,102,101").agents == ("Price", "Bo")
    assert "row 2 (Price)" in refusal(HEADER + "Price,1,22,3\nBo,2,3,1")


def test_a_given_name_tells_relatives_apart():
    text = "Apellido,Nombre,x,y,z\nPérez,Ana,1,2,3\nPérez,Bo,2,3,1\nGil,Ana,3,1,2\n"
    assert read(text).agents == ("Pérez Ana", "Pérez Bo", "Gil Ana")
    message = refusal(text + "Pérez,Bo,1,2,3")
    assert "row 5 (Pérez Bo) repeats the name of row 3" in message and "missing" not in message


def test_a_column_that_causes_every_tie_is_named_under_ties_too():
    assert "column 'Pets' may be no object" in refusal("f,Pets,x,y,z\nA,2,1,2,3\nB,1,2,3,1\nC,1,3,1,2", ties=True)


@pytest.mark.parametrize(
    "text",
    [
        "Puesto,Ana,Bo,Cy\n1,101,101,103\n2,102,103,101\n3,103,102,102",
        "Ana,Bo,Cy\n101,101,103\n102,103,101\n103,102,102",
    ],
)
def test_lists_that_run_down(text):
    assert "--transpose" in refusal(text)
    assert read(text, transpose=True).ranking("Bo") == ("101", "103", "102")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Familia,101,102\nAna,1,2\nBo,2,1\n\nFamilia,201,202\nCy,1,2\nDi,2,1", "row 5 heads a second table"),
        ("Familia,101,,103\n" + RANKS, "column C has no heading"),
        (HEADER + "Ana,1,2,3\n,2,x,1\nCy,3,1,2", "row 3 has 'x'"),
        ("x, y, z", "--agent-column none"),
    ],
)
def test_the_message_names_the_real_cause(text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize("cell", ["#REF!", "=1+2"])
def test_a_cell_that_only_looks_filled_is_named(cell):
    book = as_xlsx([["Family", "x", "y", "z"], ["Ana", 1, 2, cell], ["Bo", 2, 3, 1]])
    assert "cell D2 holds" in refusal(book, unranked="last")


def test_a_null_rank_is_a_blank():
    text = '{"objects": ["a", "b", "c"], "preferences": {"1": {"a": 1, "b": null, "c": 2}}}'
    assert preferences(read(text)) == {"1": ["a", "c"]}


@pytest.mark.parametrize("profile", ["a,b,c b,c,a", "a, b, c; b, c, a", "abc,bca", "abc, bca"])
def test_commas_in_a_profile(profile):
    assert preferences(read_profile(profile, Options())[0]) == {"1": ["a", "b", "c"], "2": ["b", "c", "a"]}


def test_a_profile_takes_empty_lists_and_no_words():
    assert preferences(read_profile("ab - ()", Options())[0]) == {"1": ["a", "b"], "2": [], "3": []}
    with pytest.raises(ValueError, match="a letter for each object"):
        read_profile("north,south south,north", Options())
