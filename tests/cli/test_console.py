import os
import signal
import subprocess
import sys

import pytest

from exactrawls.cli.console import Files
from exactrawls.model.errors import InputError
from tests.cli.running import ENVIRONMENT, EXAMPLE, PROGRAM, command

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, links and pseudo-terminals")

RULES = """
import sys, time
import exactrawls as er
from exactrawls.text import progress

def waiting(problem):
    print("started", file=sys.stderr, flush=True)
    time.sleep(60)

def tracked(problem):
    with progress.track("Working [bold]", 10) as advance:
        advance(4)
        sys.stdin.readline()
    return er.solve(problem)

def hard(problem):
    raise er.BudgetError("too much work")
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own_rules.py").write_text(RULES)
    (tmp_path / "p.csv").write_bytes(EXAMPLE.read_bytes())
    return tmp_path


def start(*words, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": ENVIRONMENT} | streams
    return subprocess.Popen([*PROGRAM, *words], **streams)


@posix
@pytest.mark.parametrize("target", ["p.csv", "./sub/../p.csv", "soft", "hard", "sub", "missing/c.json", "-", ""])
@pytest.mark.parametrize("words", [["solve", "--certificate"], ["lottery", "--output"], ["report", "--output"]])
def test_bad_targets_are_refused_and_nothing_is_lost(folder, words, target):
    (folder / "sub").mkdir()
    os.symlink("p.csv", "soft")
    os.link("p.csv", "hard")
    before = sorted(folder.iterdir())
    result = command(*words, target, "p.csv")
    assert (result.status, result.out) == (2, "") and "cannot write" in result.err
    assert (folder / "p.csv").read_bytes() == EXAMPLE.read_bytes() and sorted(folder.iterdir()) == before


def test_targets_are_checked_before_the_work(folder):
    for target in ("missing/l.json", "own_rules.py"):
        process = start("lottery", "p.csv", "--rule", "own_rules:hard", "--output", target)
        assert b"cannot write" in process.communicate()[1] and process.returncode == 2


def test_two_outputs_cannot_share_a_file(folder):
    with pytest.raises(InputError, match="another output"):
        Files([], "out.json", None, folder / "out.json")


@posix
def test_redirected_streams_count_as_files(folder):
    with open("p.csv") as preferences, open("out", "w") as out:
        reading = start("solve", "-", "--certificate", "p.csv", stdin=preferences)
        writing = start("solve", "p.csv", "--certificate", "out", stdout=out)
        assert b"an input" in reading.communicate()[1] and b"standard output" in writing.communicate()[1]


def test_a_budget_is_status_3(folder):
    process = start("solve", "p.csv", "--rule", "own_rules:hard")
    assert process.communicate()[1].endswith(b"undecided: too much work\n") and process.returncode == 3


def test_output_is_utf8_under_any_locale(folder):
    process = start("solve", "p.csv", env=ENVIRONMENT | {"PYTHONIOENCODING": "ascii", "LC_ALL": "C"})
    assert "Núñez".encode() in process.communicate()[0]


@posix
def test_closed_pipe_is_quiet_and_no_verdict(folder):
    reader, writer = os.pipe()
    os.close(reader)
    process = start("solve", "--profile", "ab ab", stdout=writer)
    os.close(writer)
    assert process.communicate()[1] == b"" and process.returncode == 141


@posix
def test_interrupt_is_quiet(folder):
    restore = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}  # a background job ignores it
    process = start("lottery", "--profile", "ab ab", "--rule", "own_rules:waiting", "--output", "l.json", **restore)
    assert process.stderr.readline() == b"started\n"
    process.send_signal(signal.SIGINT)
    assert b"Traceback" not in process.communicate()[1] and process.returncode == 130
    assert not (folder / "l.json").exists()


@posix
def test_long_work_shows_progress_on_a_terminal(folder):
    import pty
    import select

    screen, terminal = pty.openpty()
    words = ["solve", "--profile", "ab ab", "--rule", "own_rules:tracked"]
    process = start(*words, stdin=subprocess.PIPE, stderr=terminal, env=ENVIRONMENT | {"TERM": "xterm"})
    shown = b""
    while b"left:" not in shown and select.select([screen], [], [], 60)[0]:
        shown += os.read(screen, 4096)
    out, _ = process.communicate(b"\n")
    os.close(screen)
    os.close(terminal)
    assert b"Working [bold]" in shown and b"4/10" in shown
    assert process.returncode == 0 and b"Working" not in out


def test_a_small_solve_loads_nothing_heavy(folder):
    script = "import sys; from exactrawls.cli.app import run; run(['solve', 'p.csv']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, env=ENVIRONMENT).stdout.split()
    assert b"exactrawls.cli.solve" in loaded
    heavy = {b"flint", b"sympy", b"hypothesis", b"jinja2", b"rich.console", b"exactrawls.cli.report"}
    assert not heavy.intersection(loaded)


@posix
@pytest.mark.parametrize(
    "words",
    [
        ["search", "--axiom", "upper-invariance", "--agents", "3", "--exhaustive"],
        ["check", "--profile", "abc abc acb", "--axiom", "upper-invariance"],
        ["paper", "upper-invariance-impossible"],
    ],
    ids=lambda words: words[0],
)
def test_a_reader_who_leaves_early_costs_no_file(folder, words):
    reader, writer = os.pipe()
    os.close(reader)
    process = start(*words, "--certificate", "c.json", stdout=writer)
    os.close(writer)
    assert b"Traceback" not in process.communicate()[1] and process.returncode == 141
    assert command("verify", "c.json").status == 0


def test_a_text_in_pieces_is_written_whole_or_not_at_all(folder):
    def failing():
        yield "half"
        raise MemoryError

    files = Files([], "out.txt")
    files.save("out.txt", iter(["Nú", "ñez"]), "the text")
    with pytest.raises(MemoryError):
        files.save("out.txt", failing(), "the text")
    assert (folder / "out.txt").read_text("utf-8") == "Núñez" and not list(folder.glob(".*"))
