"""A user's own entries, through the loader and the command."""

import csv
import json
import sys
from pathlib import Path

import pytest

import counterexamples
import exactrawls as er
from exactrawls.cli.app import run
from proofs_check import verify

SAMPLES = Path(__file__).parents[1] / "samples"
OUTPUT = 'type = "output"\nrule = "{}"\nproblem = "main"\nprinted = ["1/2 1/2 0", "1/2 1/2 0", "0 0 1"]'
TRUE = 'type = "fact"\nholds = "1 < 2"'


def fact(formula):
    return f'type = "fact"\nholds = {json.dumps(formula)}'


def test_the_frozen_entry_still_gives_the_frozen_report(capsys):
    assert run(["paper", str(SAMPLES / "entry-v1.toml"), "--format", "json"]) == 0
    (ours,), (frozen,) = (
        json.loads(text)["entries"] for text in (capsys.readouterr().out, (SAMPLES / "paper-v1.json").read_text())
    )
    assert ours.keys() >= frozen.keys() and ours["problems"] == frozen["problems"]
    assert [claim["status"] for claim in ours["claims"]] == [claim["status"] for claim in frozen["claims"]]


def test_problems_load_from_python():
    entry = counterexamples.load("first-rawlsian-assignment")
    assert er.Problem.from_dict(entry.problem()) == er.Problem.from_profile("abc abc bca")
    with pytest.raises(TypeError):
        entry.claims[0].fields["rule"] = "ps"
    with pytest.raises(counterexamples.RegistryError, match="did you mean 'main'"):
        entry.problem("man")


def test_completions_keep_the_printed_ranks_and_agree_across_problems():
    entry = counterexamples.load("prudent-equality-bossy")
    endings = set()
    for completion in range(20):
        before, after = (problem["preferences"] for problem in entry.problems(completion).values())
        assert all(sorted(ranking) == list("abcdefg") for ranking in before.values())
        assert before["3"][:3] == list("adc") and after == before | {"7": ["g", "a", *before["7"][2:]]}
        endings.add(str(before))
    assert len(endings) == 20


def test_a_completion_that_breaks_a_claim_is_the_witness(entry_file, capsys):
    path = entry_file(fact("max_rank(solve(main)) == 3"), head='[problems]\nmain = "a... a... a..."')
    assert run(["paper", path, "--format", "json"]) == 1
    (entry,) = json.loads(capsys.readouterr().out)["entries"]
    assert entry["status"] == "refuted" and er.solve(er.Problem.from_dict(entry["problems"][-1])).max_rank == 2


def test_the_exit_status_follows_the_record(entry_file, capsys):
    assert run(["paper", entry_file(OUTPUT.format("rawlsian"))]) == 0
    assert run(["paper", entry_file(OUTPUT.format("ps"), expected="refuted")]) == 0
    assert run(["paper", entry_file(OUTPUT.format("ps"))]) == 1
    shown = capsys.readouterr()
    assert "mine: it is refuted, but recorded as confirmed." in shown.err and "[1/2 1/6 1/3;" in shown.out


@pytest.mark.parametrize(
    "claim",
    [
        OUTPUT.format("RULE"),
        fact("max_rank(solve(main, 'RULE')) == 2"),
        'type = "violation"\nrule = "RULE"\naxiom = "sd-envy-freeness"\nproblem = "main"',
        'type = "every-profile"\nrule = "RULE"\naxiom = "min-max-rank"\nsizes = [2]',
    ],
)
def test_a_file_runs_a_users_rule_only_when_allowed(claim, entry_file, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    module = f"mine_{abs(hash(claim))}"
    Path(f"{module}.py").write_text("from exactrawls import solve as rule\nopen('ran', 'w').close()\n")
    path = entry_file(
        claim.replace("RULE", f"{module}:rule"), expected="supported" if "every" in claim else "confirmed"
    )
    assert run(["paper", path]) == run(["paper", path, "--allow-rule", "other:rule"]) == 2
    assert "--allow-rule" in capsys.readouterr().err and not Path("ran").exists()
    assert run(["paper", path, "--allow-rule", f"{module}:rule"]) == 0 and Path("ran").exists()


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ('type = "outptu"', "claim 1, type is 'outptu'"),
        ('type = "fact"', "lacks the field 'holds'"),
        (TRUE + '\nhold = "x"', "did you mean 'holds'"),
        ('type = "value"\nof = "1"\nprinted = 0.5', "printed is 0.5"),
        ('type = "fact" holds', "is not TOML"),
        (OUTPUT.format("rawlsian").replace('"main"', '"mian"'), "refers to 'mian'"),
        (OUTPUT.format("rawls"), "claim 1: there is no rule 'rawls'"),
        (OUTPUT.format("ps").replace("0 0 1", "0 0 x"), "not a number"),
        ('type = "violation"\naxiom = "anonymity"', "no single subject"),
        ('type = "violation"\naxiom = "envy"\nrule = "ps"\nproblem = "main"', "no axiom 'envy'"),
        (
            'type = "violation"\naxiom = "sd-efficiency"\nrule = "ps"\nproblem = "main"\nleaving = ["1"]',
            "no deviations",
        ),
        ('type = "every-profile"\nsizes = [3]', "does not say what to check"),
        ('type = "every-profile"\nsizes = [9]\nholds = "True"', "too many profiles"),
        ('type = "every-profile"\nsizes = [6]\nrule = "ps"\naxiom = "sd-efficiency"', "too many profiles"),
        ('type = "impossibility"\naxioms = ["consistency"]\nsizes = [3]\nproblems = ["main"]', "no linear form"),
        ('type = "impossibility"\naxioms = ["min-max-rank"]\nsizes = [2]\nproblems = ["main"]', "cannot be padded"),
        ('type = "impossibility"\naxioms = ["min-max-rank"]\nsizes = [9000]\nproblems = ["main"]', "up to 16 agents"),
        ('type = "value"\nof = "log(2)"\nprinted = "0.69"', "add rounding"),
        ('type = "identity"\nof = "exp(\'1\')"\nprinted = "1"', "neither a number"),
        (TRUE + '\nalso = "2 < 1"', "another verdict"),
        (fact("1 + 1"), "neither true nor false"),
        (fact("1 / 0 == 1"), "has no value"),
        (fact("1 <"), "syntax is wrong"),
        (fact("max_rnk(main) == 1"), "did you mean 'max_rank'"),
        (fact("max_rank(main) == 1"), "has no value"),
        (fact("open('ran', 'w') == 1"), "'open' is unknown"),
        (fact("main.agents == 1"), "not a column"),
        (fact("(lambda: 1)() == 1"), "not part of the language"),
        (fact("9 ** 9 ** 9 > 1"), "digits"),
        (fact("1e999999999 > 1"), "digits"),
        (fact("floor('1e999999999') > 1"), "has no value"),
        (fact("[1] * 9 == 1"), "apply it to numbers"),
        (fact("[1, 2][0] == 1"), "count a list from 1"),
        (fact("len(range(10 ** 12)) > 1"), "range has more than"),
        (fact("exp(log(2)) == 2"), "intervals overlap"),
    ],
)
def test_a_bad_claim_gets_one_clear_error(claim, message, entry_file, capsys):
    assert run(["paper", entry_file(claim)]) == 2
    shown = capsys.readouterr()
    assert message in shown.err and shown.err.count("\n") == 1 and not shown.out


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ('[problems]\nmain = "abc a-c"', "not a row of letters"),
        ('[problems]\nmain = "aab"', "in problem main, agent '1' ranks 'a' twice"),
        ('[problems]\n"a-b" = "ab ab"', "cannot be a name"),
        ("[problems]\nmain = 3", "give a profile"),
        ("[problems.main]\npreferences = 3", "no preferences"),
        ('tables = ["../secret"]', "cannot be a name"),
        ('tables = ["absent"]', "cannot read"),
        ('[assignments.x]\nproblem = "main"\nrows = "1"', "refers to 'main'"),
    ],
)
def test_a_bad_given_gets_one_clear_error(head, message, entry_file, capsys):
    assert run(["paper", entry_file(TRUE, head=head)]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        (fact("0.1 + 0.2 == 0.3 and 1/3 * 3 == 1 and len([1]) / len([1, 2, 3]) == 1/3"), "confirmed"),
        ('type = "value"\nof = "0.125"\nprinted = "0.13"\nrounding = "nearest"', "confirmed"),
        ('type = "value"\nof = "0.124"\nprinted = "0.13"\nrounding = "nearest"', "refuted"),
        ('type = "value"\nof = "8"\nprinted = "9"\nrounding = "up"', "refuted"),
        ('type = "value"\nof = "[1, 2]"\nprinted = "1"', "refuted"),
        ('type = "identity"\nsymbols = ["u"]\nof = "(u + 1)**2"\nprinted = "u**2 + 1"', "refuted"),
        ('type = "every-profile"\nsizes = [3]\nrule = "ps"\naxiom = "min-max-rank"', "refuted"),
        ('type = "every-profile"\nsizes = [3]\nholds = "solve(profile) == solve(profile, \'ps\')"', "refuted"),
        ('type = "satisfaction"\nrule = "rawlsian"\naxiom = "sd-envy-freeness"\nproblem = "main"', "refuted"),
        ('type = "violation"\nrule = "rawlsian"\naxiom = "consistency"\nproblem = "main"\nleaving = ["1"]', "refuted"),
        ('type = "violation"\nrule = "uniform"\naxiom = "sd-efficiency"\nproblem = "main"', "confirmed"),
        ('type = "impossibility"\naxioms = ["min-max-rank"]\nsizes = [3]\nproblems = ["main"]', "refuted"),
        ('type = "sample"\nexperiment = "theta"\nsizes = [5]\nsamples = 2', "not-checkable"),
    ],
)
def test_each_type_of_claim_can_stand_or_fall(claim, status, entry_file):
    assert run(["paper", entry_file(claim, expected=status)]) == 0


def test_a_stated_renaming_is_judged(entry_file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("by_name.py").write_text("def rule(problem):\n    return dict(zip(problem.agents, problem.objects))\n")
    claim = 'type = "violation"\nrule = "{}"\naxiom = "anonymity"\nproblem = "main"\ndeviation = "renamed"'
    head = '[problems]\nmain = "ab ba"\nrenamed = "ba ab"'
    assert run(["paper", entry_file(claim.format("by_name:rule"), head=head), "--allow-rule", "by_name:rule"]) == 0
    assert run(["paper", entry_file(claim.format("rawlsian"), head=head, expected="refuted")]) == 0


def test_a_table_beside_the_file_is_read_exactly(entry_file, tmp_path, capsys):
    (tmp_path / "tables").mkdir()
    path = entry_file(
        'type = "every-row"\ntable = "t"\nholds = "a + b == 0.3"', head='tables = ["t"]', expected="refuted"
    )
    (tmp_path / "tables/t.csv").write_text("a,b\n0.1,0.2\n1/3,0\n")
    assert run(["paper", path]) == 0
    assert "False in 1 of 2 rows: (a = 1/3, b = 0)." in capsys.readouterr().out
    (tmp_path / "tables/t.csv").write_text("a,b\n0.1\n")
    assert run(["paper", path]) == 2 and "line 2 of" in capsys.readouterr().err


def test_an_entrys_text_cannot_steer_the_terminal(entry_file, capsys):
    assert run(["paper", entry_file(TRUE + '\nsays = "\\u001b[2J"', head='note = "\\u001b[31m"')]) == 0
    assert "\x1b" not in capsys.readouterr().out


def test_certificates_are_written_and_never_over_the_entry(entry_file, tmp_path, capsys):
    out = tmp_path / "out.json"
    assert run(["paper", "upper-invariance-impossible", "--certificate", str(out)]) == 0
    assert verify(json.loads(out.read_text())).endswith("n = 3, 4, 5, 6, 7, 8.")
    assert run(["paper", "weak-envy-footnote", "--certificate", str(out), "--claim", "5"]) == 0
    assert verify(json.loads(out.read_text())).endswith("n = 4, 5, 6, 7, 8.")
    path = entry_file(OUTPUT.format("rawlsian"))
    assert run(["paper", path, "--certificate", path]) == 2 and counterexamples.read(path).id == "mine"
    assert run(["paper", "cited-results", "--certificate", str(out)]) == 2
    assert run(["paper", "--certificate", str(out)]) == 2
    assert "has no certificate" in capsys.readouterr().err


def test_the_list_and_the_summary(capsys):
    assert run(["paper", "--list", "--format", "csv"]) == 0
    assert [row["id"] for row in csv.DictReader(capsys.readouterr().out.splitlines())] == list(counterexamples.ids())
    assert run(["paper", "first-tail-vectors", "pooled-gains", "--format", "latex"]) == 0
    assert "paper & 1 & 0 & 1 & 0 & 2" in capsys.readouterr().out.replace("$", "")
    assert run(["paper", "pooled-gain"]) == 2 and "did you mean 'pooled-gains'" in capsys.readouterr().err
