"""Every entry has its recorded status, and would lose it if a printed number were wrong."""

import json
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import counterexamples
import proofs_check
from exactrawls import Problem
from exactrawls.paper import replay

ENTRIES = replay.entries()
ROOT = Path(__file__).parents[2]
WORDS = {"correction": "corrections", "erratum": "typos", "wording": "(sentences|wordings)"}
NUMBER = re.compile(r"[0-9]+(?:[./][0-9]+)?")


def by_id(entries):
    return pytest.mark.parametrize("entry", entries, ids=lambda entry: entry.id)


@by_id(ENTRIES)
def test_an_entry_has_its_recorded_status(entry, reports):
    report = reports[entry.id]
    assert (report.status, report.surprises()) == (entry.expected, [])


@by_id([entry for entry in ENTRIES if entry.expected == "refuted"])
def test_a_refutation_is_itemised_confirmed_twice_and_documented(entry, reports):
    pairs = zip(entry.claims, reports[entry.id].outcomes)
    refuted = [(claim, outcome) for claim, outcome in pairs if outcome.status == "refuted"]
    assert refuted and entry.note
    for claim, outcome in refuted:
        assert claim.expected == "refuted" and outcome.methods and re.search("[0-9]|, [a-e]", outcome.found)
    heading = {"correction": "Corrections", "erratum": "Errata", "wording": "Wording"}[entry.kind]
    page = (ROOT / "docs/results/findings.md").read_text(encoding="utf-8")
    assert f"`{entry.id}`" in page.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]


def test_what_is_only_supported_says_what_it_covered(reports):
    outcomes = [outcome for report in reports.values() for outcome in report.outcomes]
    assert all(outcome.scope for outcome in outcomes if outcome.status == "supported")
    assert reports["rawlsian-sd-efficient"].outcomes[0].scope.startswith(f"all {1 + 2 + 10 + 762} profiles")
    assert reports["prudent-equality-bossy"].outcomes[0].scope == "100 completions of the rankings"


def test_the_checker_accepts_every_certificate(reports):
    makers = [outcome.certificate for report in reports.values() for outcome in report.outcomes if outcome.certificate]
    certificates = [certificate for make in makers if (certificate := make())]
    assert len(certificates) > 50
    for certificate in certificates:
        assert proofs_check.verify(json.loads(certificate.to_json()))


def test_the_document_has_what_the_interface_promises(reports):
    document = replay.document(list(reports.values()))
    assert [entry["id"] for entry in document["entries"]] == list(counterexamples.ids())
    assert sum(sum(counts.values()) for counts in document["summary"].values()) == len(reports)
    for entry in document["entries"]:
        assert entry["location"] and entry["statement"] and entry["as_recorded"]
        assert (entry.get("kind") in ("correction", "erratum", "wording")) == (entry["status"] == "refuted")
        assert all(Problem.from_dict(problem).to_dict() == problem for problem in entry["problems"])


def test_the_findings_page_has_the_tally(reports):
    counts = replay.tally(list(reports.values()))["paper"]
    row = " | ".join(map(str, [*counts.values(), sum(counts.values())]))
    assert f"| {row} |" in (ROOT / "docs/results/findings.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["README.md", "docs/results/findings.md"])
def test_a_page_counts_the_kinds_as_the_registry_does(page):
    kinds = [entry.kind for entry in ENTRIES if entry.source == "paper"]
    text = " ".join((ROOT / page).read_text(encoding="utf-8").split())
    assert re.search(".{1,40}".join(f"{kinds.count(kind)} {word}" for kind, word in WORDS.items()), text)


def test_a_refutation_that_nobody_expected_is_a_correction():
    entry = replace(counterexamples.load("popularity-averages"), expected="confirmed", kind=None)
    assert replay.replay(entry).to_dict()["kind"] == "correction"


def test_files_are_named_after_their_ids_and_lie_with_their_source():
    files = sorted((ROOT / "counterexamples").glob("*/*.toml"))
    assert sorted((path.parent.name, path.stem) for path in files) == sorted((e.source, e.id) for e in ENTRIES)


def mutations(printed):
    """The printed text with one number changed by the least amount that its notation can show."""
    text = printed if isinstance(printed, str) else ";".join(printed)
    for found in NUMBER.finditer(text):
        head, mark, last = found[0].partition(".")
        changed = f"{head}.{(int(last) + 1) % 10 ** len(last):0{len(last)}}" if mark else None
        changed = changed or str(Fraction(found[0]) + Fraction(1, Fraction(found[0]).denominator))
        yield f"{text[: found.start()]}{changed}{text[found.end() :]}"


def printed_claims(entry):
    return [claim for claim in entry.claims if "printed" in claim.fields and claim.expected != "refuted"]


@by_id([entry for entry in ENTRIES if printed_claims(entry)])
def test_changing_any_printed_number_refutes_its_claim(entry):
    tried = 0
    for claim in printed_claims(entry):
        for printed in mutations(claim.fields["printed"]):
            outcome = replay.judged(entry, replace(claim, fields={**claim.fields, "printed": printed}))
            assert outcome.status == "refuted", (claim.says, printed)
            tried += 1
    assert tried


@by_id([entry for entry in ENTRIES if entry.assignments])
def test_changing_any_entry_of_a_given_matrix_is_noticed(entry):
    for name, given in entry.assignments.items():
        for rows in mutations(given["rows"]):
            changed = replace(entry, assignments={**entry.assignments, name: {**given, "rows": rows}})
            claims = sorted(changed.claims, key=lambda claim: claim.fields.get("assignment") != name)
            assert any("is not an assignment" in replay.judged(changed, claim).found for claim in claims), rows


@by_id([entry for entry in ENTRIES if entry.assignments and (entry.source, entry.expected) == ("paper", "confirmed")])
def test_another_feasible_matrix_is_noticed_too(entry):
    for name, given in entry.assignments.items():
        rows = (*given["rows"][1:], given["rows"][0])
        changed = replace(entry, assignments={**entry.assignments, name: {**given, "rows": rows}})
        assert replay.replay(changed).status == "refuted"


@pytest.mark.parametrize(
    ("entry_id", "table", "column"),
    [
        *(("tables-agree", "max_rank", column) for column in ("n", "rawlsian", "percent", "ps")),
        *(("tables-agree", "envy", column) for column in ("n", "envious", "percent")),
        *(("tables-agree", "top_choices", column) for column in ("top1", "percent4")),
        ("tables-agree", "bootstrap", "rawlsian"),
        ("theta-selection-probabilities", "selection", "probability"),
    ],
)
def test_changing_a_cell_of_a_table_is_noticed(entry_id, table, column):
    entry = counterexamples.load(entry_id)
    rows = list(entry.tables[table])
    rows[2] = {**rows[2], column: rows[2][column] - 1}
    assert replay.replay(replace(entry, tables={**entry.tables, table: tuple(rows)})).status == "refuted"


def test_a_change_in_either_direction_is_a_surprise():
    refuted, confirmed = map(counterexamples.load, ["swap-monotonicity-direction", "first-tail-vectors"])
    assert replay.replay(replace(confirmed, expected="refuted")).surprises()
    assert replay.replay(replace(refuted, claims=refuted.claims[1:])).surprises()
    unmarked = replace(refuted.claims[0], expected=None)
    assert replay.replay(replace(refuted, claims=(*refuted.claims, unmarked))).surprises() == [
        "claim 3 is refuted, but recorded as standing"
    ]
