"""Running the command line as a user does, in this process or in a new one."""

import contextlib
import io
import json
import os
import sys
from pathlib import Path
from typing import NamedTuple

from exactrawls.cli.app import run

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/cooperative.csv"
PROGRAM = [sys.executable, "-m", "exactrawls"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}

HOSTILE = [
    "<script>document.title='taken'</script>",
    '"><img src=x onerror=alert(1)>',
    "=1+1",
    "@SUM(A1)",
    "a;=2+2",
    r"50% & \input{x}",
    "[bold]",
    "*#_^~$ {{7*7}} {rank}",
    "red\x1b[31m\x07\x9b",
    "two\nlines\r\t.",
    "\u202eoverride",
    "Núñez 李 Ж 🏠",
    "'t Hart",
]


class Result(NamedTuple):
    status: int
    out: str
    err: str

    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


def command(*words):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        status = run([str(word) for word in words])
    return Result(status, out.getvalue(), err.getvalue())


def write_json(path, document):
    path.write_text(json.dumps(document), "utf-8")
    return path


def hostile_file(folder):
    """Agents and objects both bear the hostile names. Pairs of agents rank alike, so that explanations name them."""
    preferences = {name: HOSTILE[i // 2 :] + HOSTILE[: i // 2] for i, name in enumerate(HOSTILE)}
    return write_json(folder / "hostile.json", {"objects": HOSTILE, "preferences": preferences})
