"""The checker's files that each claim loads. `python -m tests.checker.loaded_files` rewrites the auditor's table."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

import exactrawls as er
from exactrawls.rules import RULES

ROOT = Path(__file__).resolve().parents[2]
PACKAGE, GUIDE = ROOT / "proofs_check", ROOT / "docs/guides/auditor.md"
TABLE = re.compile(r"^\| Claim \|.*?\n(?!\|)", re.MULTILINE | re.DOTALL)
EVERY, OWN = "Every claim", "With `--problem`"

# Runs each command line in a checker that is imported afresh, and prints the files that it loaded.
_PROBE = """
import contextlib, io, json, sys
for words, document in json.load(sys.stdin):
    for name in [name for name in sys.modules if name.startswith("proofs_check")]:
        del sys.modules[name]
    from proofs_check.__main__ import main, verify
    with contextlib.redirect_stdout(io.StringIO()):
        main(words) if words else verify(document)
    print(json.dumps([module.__file__ for name, module in sys.modules.items() if name.startswith("proofs_check")]))
"""


def _documents():
    """Every stored sample, each rule's certificate with and without ties, and a lottery that names no rule."""
    for path in sorted((ROOT / "tests/samples").glob("certificate-*.json")):
        yield json.loads(path.read_text("utf-8"))
    for problem in map(er.Problem.from_profile, ("abc abc bca", "(ab)c (ab)c bca")):
        for rule in RULES:
            with suppress(er.UnsupportedError):
                yield er.certify(er.solve(problem, rule), rule).to_dict()
        lottery = er.decompose(er.solve(problem))
        yield from (lottery.to_dict(), lottery.draw("1").to_dict())


def loaded():
    """For each claim, the files that some document of that claim loads beyond those of every claim and of its rule."""
    samples = ROOT / "tests/samples"
    own = [str(samples / "certificate-v1-rawlsian.json")]
    runs = [(EVERY, ["--help"], None), (OWN, [*own, "--problem", *own], None)]
    runs += [(document["claim"], None, document) for document in _documents()]
    given = json.dumps([run[1:] for run in runs])
    out = subprocess.run(
        [sys.executable, "-c", _PROBE], input=given, cwd=ROOT, capture_output=True, text=True, check=True
    )
    files, by_rule = defaultdict(set), []
    for (claim, _, document), line in zip(runs, out.stdout.splitlines(), strict=True):
        names = {Path(file).resolve().relative_to(PACKAGE).as_posix() for file in json.loads(line)}
        if rule := (document or {}).get("rule", {}).get("name"):
            by_rule.append((claim, names, f"{rule}-output"))
        else:
            files[claim] |= names
    for claim, names, output in by_rule:
        files[claim] |= names - files[output] | {"outputs.py"}
    files[OWN] -= files["rawlsian"]
    for claim, names in files.items():  # which of these files load depends on the axioms in the document
        if any(name.startswith("axioms/") for name in names):
            files[claim] = names | _folder("axioms/") | {"rawlsian.py"}
    return {claim: names if claim == EVERY else names - files[EVERY] for claim, names in files.items()}


def _folder(name):
    return {name + path.name for path in (PACKAGE / name).glob("*.py")}


def _lines(names):
    return sum((PACKAGE / name).read_bytes().count(b"\n") for name in names)


def _listed(names):
    for folder in sorted({name.rpartition("/")[0] + "/" for name in names if "/" in name}):
        unused = ", ".join(f"`{name.removeprefix(folder)}`" for name in sorted(_folder(folder) - names))
        yield f"`{folder}`({_lines(_folder(folder) & names):,})" + f" (not {unused})" * bool(unused)
    yield from (f"`{name}`({_lines([name])})" for name in sorted(names) if "/" not in name)


def table(files):
    rows = defaultdict(list)
    for claim, names in files.items():
        rows[frozenset(names)].append(claim if claim in (EVERY, OWN) else f"`{claim}`")
    lines = ["| Claim | Files, with their lines | Total |", "|---|---|---|"]
    every, own, *others = rows.items()
    for names, claims in [every, own, *sorted(others, key=lambda row: _lines(row[0]))]:
        lines.append(f"| {', '.join(claims)} | {', '.join(_listed(names))} | {_lines(names):,} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(fresh := table(loaded()))
    GUIDE.write_text(TABLE.sub(lambda _: fresh, GUIDE.read_text("utf-8")), "utf-8")
