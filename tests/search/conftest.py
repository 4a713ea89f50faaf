import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def cache_folder(tmp_path_factory, monkeypatch):
    """Where a sweep keeps its checkpoint when none is named."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(home := tmp_path_factory.mktemp("cache")))
    return home / "exactrawls"


class Shell:
    """The command, run in a folder of its own as a user would run it."""

    def __init__(self, folder):
        self.folder, self.started = folder, []

    def start(self, line):
        environment = {**os.environ, "PYTHONPATH": str(ROOT)}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        command = [sys.executable, "-P", "-c", "from exactrawls.cli import main; main()", *line.split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        self.started.append(subprocess.Popen(command, cwd=self.folder, env=environment, text=True, **pipes))
        return self.started[-1]

    def __call__(self, line):
        process = self.start(line)
        out, err = process.communicate(timeout=300)
        return process.returncode, out, err

    @staticmethod
    def wait_until(condition):
        for _ in range(6_000):
            if condition():
                return
            time.sleep(0.02)
        pytest.fail("the condition never came true")


@pytest.fixture
def shell(tmp_path):
    yield (shell := Shell(tmp_path))
    for process in shell.started:
        process.kill()
        process.communicate()
