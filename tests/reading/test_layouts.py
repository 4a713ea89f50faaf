"""Every layout, saved in every way, gives the rankings that it was made from."""

import csv
import random
import re
import unicodedata
from functools import partial

import pytest

import exactrawls as er
from tests.reading import files
from tests.reading.files import LAYOUTS, RANKINGS, as_text, notes, preferences, read, refusal

STORAGE = {
    "commas": as_text,
    "semicolons, CR": partial(as_text, separator=";", end="\r"),
    "tabs, CRLF": partial(as_text, separator="\t", end="\r\n"),
    "bars": partial(as_text, separator="|"),
    "all quoted": partial(as_text, quoting=csv.QUOTE_ALL),
    "BOM": partial(as_text, encoding="utf-8-sig"),
    "UTF-16": partial(as_text, separator="\t", encoding="utf-16"),
    "UTF-16 without a mark": partial(as_text, encoding="utf-16-be"),
    "Windows-1252": partial(as_text, separator=";", encoding="cp1252"),
    "sep line": lambda rows: b"sep=;\n" + as_text(rows, ";"),
    "xlsx": files.as_xlsx,
    "xls": files.as_xls,
    "ods": files.as_ods,
}


def each_cell(change):
    return lambda rows: [[change(cell) for cell in row] for row in rows]


HABITS = {
    "clean": list,
    "title": lambda rows: [["Cooperative preferences, 2024"], [], *rows],
    "empty rows": lambda rows: [[], rows[0], [""] * 3, *rows[1:3], [], *rows[3:], [], []],
    "empty columns": lambda rows: [["", row[0], "", *row[1:], ""] for row in rows],
    "spaces": each_cell(lambda cell: f" {cell}\xa0"),
    "point zero": each_cell(lambda cell: f"{cell}.0" if isinstance(cell, int) else cell),
    "decomposed": each_cell(lambda cell: unicodedata.normalize("NFD", cell) if isinstance(cell, str) else cell),
    "remark below": lambda rows: [*rows, [], ["Made up for a test by nobody"]],
}


@pytest.mark.parametrize("storage", STORAGE)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_way_to_save_a_layout(layout, storage):
    rankings = RANKINGS
    if layout is files.bare_lists:  # with no header, agents named like objects cannot be told from choices
        rankings = dict(zip(["Núñez", "008", "NULL", "Pérez, Ana"], RANKINGS.values()))
    for name, habit in HABITS.items():
        if (name, storage) != ("decomposed", "Windows-1252"):
            assert preferences(read(STORAGE[storage](habit(layout(rankings))))) == rankings, name


NAMES = ["Ana", "Bo", "Cy", "Di", "Eva", "Flor", "Gil"]
AGENTS = [lambda i: f"F{i:02}", str, lambda i: str(100 + 7 * i), lambda i: NAMES[i - 1]]
OBJECTS = [
    lambda o: "abcdefgh"[o],
    lambda o: str(301 + o),
    lambda o: f"Flat {o + 1}",
    lambda o: f"{o // 2 + 1}{'AB'[o % 2]}",
]


def random_rankings(rng):
    agent, obj, m = rng.choice(AGENTS), rng.choice(OBJECTS), rng.randint(2, 7)
    short = rng.random() < 0.4
    lists = (rng.sample(range(m), rng.randint(1, m) if short and i > 1 else m) for i in range(rng.randint(2, 7)))
    return {agent(i): list(map(obj, ranking)) for i, ranking in enumerate(lists, 1)}


@pytest.mark.parametrize(
    "layout", [*LAYOUTS, partial(files.rank_table, corner=""), partial(files.rank_table, corner="Coop")]
)
def test_random_tables_are_read_or_ask_but_are_never_misread(layout):
    rng, asked = random.Random(1), 0
    for _ in range(400):
        rankings = random_rankings(rng)
        data = as_text(rng.choice(list(HABITS.values()))(layout(rankings)), rng.choice(",;\t"))
        try:
            assert preferences(read(data, unranked="unacceptable")) == rankings, data
        except er.InputError as error:
            assert re.search("--(no-header|agent-column|columns|cells)", str(error)), data
            assert layout is files.bare_lists or getattr(layout, "keywords", None) == {"corner": "Coop"}, data
            asked += 1
    assert asked < 100


def test_damaged_files_get_a_message_and_never_a_traceback():
    rng, outcomes = random.Random(2), set()
    samples = [as_text(layout(RANKINGS)) for layout in LAYOUTS] + [
        b"1,2,3\n2,3,1\n3,1,2\n",
        b"SORTEO,x,\nCandidates,2,\n-,a,b\nF1,1,2\nF2,2,1\ncapacity,1,2\n",
        b'{"objects":["a","b"],"preferences":{"1":["a",["b"]],"2":{"a":1}},"capacities":{"a":2}}',
        b"# NUMBER ALTERNATIVES: 2\n# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n2: 1,2\n1: {1,2}\n",
        b"2\n1,a\n2,b\n3,3,2\n2,1,2\n1,{1,2}\n",
    ]
    pieces = [b"", b"", b",", b"\n", b";", b'"', b"1", b"0", b"-", b"{", b"]", b"\xff", b" ", b":", b">", b"#", b"1e9"]
    choices = {"cells": ["ranks", "lists"], "header": [True, False], "transpose": [True], "unranked": ["last"]}
    choices |= {"agent_column": ["none", "B"], "columns": ["B:C", "A"], "outside_option": [True], "repeats": ["first"]}
    for _ in range(1500):
        data = rng.choice(samples)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data = data[:at] + rng.choice(pieces) + data[at + rng.choice([0, 1, 2, 9, 60]) :]
        try:
            problem = read(data, **{key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.15})
        except er.InputError as error:
            outcomes.add("refused")
            assert ";" in str(error)
        else:
            outcomes.add("read")
            assert er.Problem.from_dict(problem.to_dict()) == problem, data
    assert outcomes == {"read", "refused"}


XY = {"Ana": ["x", "y", "z"], "Bo": ["y", "z", "x"]}


@pytest.mark.parametrize(
    "text",
    [
        "Ana, x, y, z\nBo, y, z, x",
        "Ana: x, y, z\nBo: y, z, x",
        "Ana: x > y > z\nBo: y > z > x",
        "Ana,x;y;z\nBo,y;z;x",
        "Ana x y z\nBo y z x",
        "name,ranking\nAna,xyz\nBo,yzx",
        "name,preferences\nAna,x,y,z\nBo,y,z,x",
        "name,ranking\nAna,\"['x', 'y', 'z']\"\nBo,\"['y', 'z', 'x']\"",
        "name,ranking\nAna,1. x; 2. y; 3. z\nBo,1. y; 2. z; 3. x",
        "name,third,first,second\nAna,z,x,y\nBo,x,y,z",
        "Familia;1ª opción;2ª opción;3ª opción\nAna;x;y;z\nBo;y;z;x",
        "name,Choice 1,Why choice 1,Choice 2,Choice 3\nAna,x,sun,y,z\nBo,Y,,z,x",
        "Your name,Rank them [x],Rank them [y],Rank them [z]\nAna,1st,2nd,3rd\nBo,3rd,1st,2nd",
        "Family,Members,Income,x,y,z\nAna,2,2100,1,2,3\nBo,4,1900,3,1,2\nTotal,6,4000,4,3,5",
        "x,y,z,name\n1,2,3,Ana\n3,1,2,Bo",
        "x,y,z\nAna,1,2,3\nBo,3,1,2",
        "| name | x | y | z |\n|---|---|---|---|\n| Ana | 1 | 2 | 3 |\n| Bo | 3 | 1 | 2 |",
        "rank,object,agent\n1,x,Ana\n2,y,ana\n3,z,Ana\n1,y,Bo\n2,z,Bo\n3,X,Bo",
        "Ana,x,1\n,y,2\n,z,3\nBo,x,3\n,y,1\n,z,2",
        "name,Choice 1,Choice 2,Choice 3,Choice 4,Choice 5\nAna,x,y,z,NA,NA\nBo,y,z,x,NA,NA",
        '[{"name": "Ana", "ranking": ["x", "y", "z"]}, {"name": "Bo", "ranking": ["y", "z", "x"]}]',
        '{"Ana": ["x", "y", "z"], "Bo": ["y", "z", "x"]}',
    ],
)
def test_other_shapes_of_one_profile(text):
    assert preferences(read(text)) == XY


@pytest.mark.parametrize("head", ["", "family,1,2,3\n", "SORTEO,Made up,,\nCandidates,3,,\n-,1,2,3\n"])
def test_a_square_of_numbers_is_not_guessed(head):
    text = head + "F1,1,2,3\nF2,1,3,2\nF3,2,3,1\n"
    assert "--cells ranks or --cells lists" in refusal(text)
    assert read(text, cells="ranks").ranking("F3") == ("3", "1", "2")
    assert read(text, cells="lists").ranking("F3") == ("2", "3", "1")
    assert read(text.replace("F3,2,3,1", "F3,3,2,1")).ranking("F3") == ("3", "2", "1")


def test_a_header_settles_a_square_of_numbers():
    assert read("family,a,b,c\nF1,2,3,1").ranking("F1") == ("c", "a", "b")
    assert read("family,Flat 1,Flat 2,Flat 3\nF1,2,3,1").ranking("F1") == ("Flat 3", "Flat 1", "Flat 2")
    assert read("family,ground,1,2\nF1,2,3,1").ranking("F1") == ("2", "ground", "1")
    assert read("family,Choice 1,Choice 2,Choice 3\nF1,2,3,1").ranking("F1") == ("2", "3", "1")
    assert read("family,a,b,c\nF1,2,3,1", cells="lists").ranking("F1") == ("b", "c", "a")


def test_a_first_row_that_may_be_a_header():
    text = "Sol,1,2\nAna,2,1\nBo,1,2\n"
    assert "--header or --no-header" in refusal(text)
    assert read(text, header=True).agents == ("Ana", "Bo")
    assert read(text, header=False).agents == ("Sol", "Ana", "Bo")


def test_agents_in_columns():
    text = "Flat,Ana,Bo\nx,1,3\ny,2,1\nz,3,2\n"
    assert "--transpose" in refusal(text, ties=True)
    assert preferences(read(text, transpose=True)) == XY


def test_choosing_columns():
    text = "first name,surname,Children,x,y,z\nAna,Gil,2,1,2,3\nAna,Paz,2,3,1,2\nBo,Gil,1,3,2,1"
    message = refusal(text)
    assert "row 2 (Ana Gil)" in message and "--columns" in message
    text = text.replace("Bo,Gil", "Bo,Sol")
    for columns in ("D:F", "x,y,z", "x:z", [4, 5, 6]):
        problem = read(text, agent_column="surname", columns=columns)
        assert (problem.agents, problem.ranking("Paz")) == (("Gil", "Paz", "Sol"), ("y", "z", "x"))
    assert "did you mean 'surname'" in refusal(text, agent_column="surnme")


def test_scores_are_not_taken_for_ranks():
    assert "--cells ranks" in refusal("student,project,score\nAna,x,1\nAna,y,2\nBo,x,2\nBo,y,1")
    assert "--cells ranks" in refusal("name,x,y\nAna,10,20")
    assert read("name,x,y,z\nAna,2.5,2.5,1", cells="ranks", ties=True).rank("Ana", "y") == 2


@pytest.mark.parametrize("name", ["María de los Ángeles Pérez Gil", "Plazas", "Cy"])
def test_a_last_agent_with_no_ranks_is_not_dropped_as_a_remark(name):
    assert read(f"name,x,y\nAna,1,2\nBo,2,1\n{name}\n", outside_option=True).ranking(name) == ("none",)


def test_an_object_that_most_agents_cross_out_is_not_dropped():
    for text in ("name,a,b,c\nAna,x,1,2\nBo,x,2,1\nCy,3,1,2", "name,a,b,c\nAna,1,2,x\nBo,2,1,x\nCy,1,2,3"):
        assert "row 2 (Ana) has 'x' as the rank" in refusal(text)


def test_names_that_look_like_numbers():
    assert read("name,1.0,1.1,1.10\nAna,1,2,3").objects == ("1.0", "1.1", "1.10")
    assert preferences(read("id,Choice 1,Choice 2\n1.0,301.0,302\n2.0,302.0,301")) == {
        "1": ["301", "302"],
        "2": ["302", "301"],
    }
    assert read("Ana,a,A\nBo,A,a").objects == ("A", "a")


def test_the_notes_say_how_the_file_was_read():
    said = notes(as_text([["A title"], *files.choice_columns(RANKINGS)], ";", encoding="cp1252"))
    for part in (
        "ordered lists",
        "Windows-1252, semicolons",
        "4 agents, 4 objects",
        "'A title'",
        "'Name'",
        "'Children'",
    ):
        assert part in said
    assert "'nrth' (did you mean 'north'?)" in notes(
        "A,north,east\nB,east,north\nC,nrth,east\nD,north,east", unranked="last"
    )
