"""`check`, `audit` and `axioms`, as a user runs them."""

import csv
import io
import json
import subprocess
import sys
from itertools import permutations

import pytest

import exactrawls as er
from exactrawls.axioms import AXIOMS
from exactrawls.axioms.judging.matching import obstacle
from exactrawls.cli.app import run
from proofs_check import verify

BOSSY = ["--profile", "bacd dabc bcda dacb"]
SMALL = ["--profile", "abc abc bca"]


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (run(list(map(str, words))), *capsys.readouterr())


def outcomes(printed):
    return {result["axiom"]: result["verdict"] for result in json.loads(printed)["results"]}


def test_axioms_has_a_line_for_each(command):
    status, out, _ = command("axioms")
    assert (status, [line.split()[0] for line in out.splitlines()[1:]]) == (0, list(AXIOMS))
    assert [entry["name"] for entry in json.loads(command("axioms", "--format", "json")[1])["axioms"]] == list(AXIOMS)


@pytest.mark.parametrize(
    "words, status",
    [
        ("--axiom non-bossiness", 0),
        ("--axiom non-bossiness --rule positive-equality", 1),
        ("--axiom non-bossiness --axiom sd-efficiency --budget 20", 3),
        ("--axiom non-bossiness --axiom sd-envy-freeness --budget 20", 1),
        ("--axiom bossiness", 2),
        ("--axiom non-bossiness --domain short-lists", 0),
        ("--axiom popularity --rule uniform", 1),
        ("--domain weak", 2),
        ("--budget 0", 2),
        ("--order 2,3,4", 2),
    ],
)
def test_exit_status(command, words, status):
    assert command("check", *BOSSY, *words.split())[0] == status


def test_check_runs_every_axiom_and_writes_one_certificate(command, tmp_path):
    words = ["check", *BOSSY, "--rule", "positive-equality", "--format", "json", "--certificate", "c.json"]
    status, out, _ = command(*words)
    written = (tmp_path / "c.json").read_bytes()
    assert (status, list(outcomes(out))) == (1, [name for name, axiom in AXIOMS.items() if axiom.by_default])
    assert outcomes(out) == outcomes(written)
    assert all(set(result) == {"axiom", "verdict", "scope", "witness"} for result in json.loads(out)["results"])
    assert subprocess.run([sys.executable, "-m", "proofs_check", "c.json"], capture_output=True).returncode == 0
    again = subprocess.run(
        [sys.executable, "-c", "from exactrawls.cli import main; main()", *words], capture_output=True
    )
    assert (again.stdout.decode(), (tmp_path / "c.json").read_bytes()) == (out, written)


def test_undecided_writes_nothing_and_says_so(command, tmp_path):
    status, _, err = command("check", *BOSSY, "--axiom", "consistency", "--budget", "3", "--certificate", "c.json")
    assert status == 3 and "No certificate for consistency: undecided" in err and "--budget" in err
    assert not list(tmp_path.iterdir())


def test_a_users_rule_from_a_file(command, tmp_path):
    (tmp_path / "in_order.py").write_text("def rule(problem):\n    return dict(zip(problem.agents, problem.objects))\n")
    status, out, _ = command("check", *SMALL, "--rule", "in_order:rule", "--format", "json", "--certificate", "c.json")
    found = outcomes(out)
    assert (status, found["anonymity"], found["non-bossiness"], found["consistency"]) == (
        1,
        "violated",
        "holds",
        "undecided",
    )
    assert "user's rule 'in_order:rule'" in verify(json.loads((tmp_path / "c.json").read_text()))


def test_other_formats(command):
    words = ["check", *BOSSY, "--rule", "positive-equality", "--axiom", "non-bossiness", "--format"]
    [row] = csv.DictReader(io.StringIO(command(*words, "csv")[1]))
    assert row["verdict"] == "violated" and "agent 3 reports b > d > c > a" in row["witness"]
    assert r"\succeq'_{3} & b & d & c & a" in command(*words, "latex")[1]


def test_audit_reads_floats_aloud_and_keeps_its_input(command, tmp_path):
    (tmp_path / "x.csv").write_text("0.333333,0.333333,0.333333\n" * 3)
    status, out, err = command("audit", "--profile", "abc abc abc", "x.csv", "--format", "json")
    assert (status, set(outcomes(out).values())) == (0, {"holds"})
    assert "1/3" in err and json.loads(out)["assignment"]["1"]["a"] == "1/3" and json.loads(out)["matching"] is None
    assert command("audit", *SMALL, "x.csv", "--certificate", "x.csv")[0] == 2
    assert command("audit", *SMALL, "x.csv", "--axiom", "consistency")[0] == 2


@pytest.mark.parametrize("first", ["nan,0,0", "-1,2,0", "1e999999999,0,0", "1,0", "0.7,0,0"])
def test_audit_refuses_what_is_no_assignment(command, tmp_path, first):
    (tmp_path / "x.csv").write_text(f"{first}\n0,1,0\n0,0,1\n")
    status, out, err = command("audit", *SMALL, "x.csv")
    assert (status, out) == (2, "") and "Traceback" not in err


@pytest.mark.parametrize("objects, figures", [("abc", (2, 5, True, True)), ("acb", (3, 5, False, False))])
def test_audit_of_a_matching(command, tmp_path, objects, figures):
    (tmp_path / "x.json").write_text(json.dumps({"assignment": dict(zip("123", objects))}))
    facts = json.loads(command("audit", *SMALL, "x.json", "--format", "json")[1])["matching"]
    assert (facts["max_rank"], facts["rank_sum"], facts["mtav_optimal"], facts["drawable"]) == figures


def test_a_drawable_matching_fills_what_is_always_full():
    problem = er.Problem.from_rankings({"1": ["a", "b"], "2": ["a", "c"]})
    x = er.Assignment.from_matrix(problem, [["1/2", "1/2", 0], ["1/2", 0, "1/2"]])
    matchings = {
        "".join(pair): dict(zip("12", pair)) for pair in permutations("abc", 2) if pair[0] != "c" and pair[1] != "b"
    }
    drawable = {name for name, rows in matchings.items() if not obstacle(er.Assignment.from_dict(problem, rows), x)}
    assert (len(matchings), drawable) == (3, {"ac", "ba"})


@pytest.mark.parametrize(
    "name, verdict, figures",
    [("mtav_result", "holds", (8, 60, True)), ("mtav_result_early", "violated", (9, 59, False))],
)
def test_the_cooperatives_published_results(command, shared, tmp_path, name, verdict, figures):
    folder = shared / "data/cooperative"
    words = ["audit", folder / "preferences.csv", folder / f"{name}.txt", "--format", "json", "--certificate", "c.json"]
    out = command(*words)[1]
    facts = json.loads(out)["matching"]
    assert outcomes(out)["min-max-rank"] == verdict
    assert (facts["max_rank"], facts["rank_sum"], facts["mtav_optimal"]) == figures
    assert verify(json.loads((tmp_path / "c.json").read_text())).count("\n  ") == 10


def test_the_authors_float_output_is_the_exact_rawlsian_assignment(command, shared):
    folder = shared / "data/authors"
    files = [folder / "Example_SP_Axioms.csv", folder / "Rawls_Example_SP_axioms.csv"]
    status, out, _ = command("audit", *files, "--cells", "lists", "--axiom", "rawlsian", "--format", "json")
    assert (status, outcomes(out)) == (0, {"rawlsian": "holds"})


@pytest.mark.parametrize(
    "objects, language, opening",
    [
        ("abc", "en", "This matching is MTAV-optimal"),
        ("acb", "en", "This matching is not MTAV-optimal"),
        ("acb", "es", "Esta adjudicación no es óptima según MTAV"),
    ],
)
def test_an_audit_of_a_matching_leads_with_mtav(command, tmp_path, objects, language, opening):
    (tmp_path / "x.json").write_text(json.dumps({"assignment": dict(zip("123", objects))}))
    assert command("audit", *SMALL, "x.json", "--lang", language)[1].startswith(opening)


@pytest.mark.parametrize("axiom", [name for name, axiom in AXIOMS.items() if not axiom.deviations])
def test_an_audit_in_spanish_has_no_english_and_the_same_json_verdicts(command, tmp_path, axiom):
    for shares in (dict(zip("123", "cab")), er.solve(er.Problem.from_profile(SMALL[1])).to_dict()):
        (tmp_path / "x.json").write_text(json.dumps({"assignment": shares}))
        words = ["audit", *SMALL, "x.json", "--axiom", axiom]
        out = command(*words, "--lang", "es")[1]
        english = {"the", "of", "and", "agent", "is", "holds", "violated", *AXIOMS}
        assert "se cumple" in out and not english & {word.strip(".,:") for word in out.split()}
        english, spanish = (outcomes(command(*words, "--format", "json", "--lang", code)[1]) for code in ("en", "es"))
        assert english == spanish
