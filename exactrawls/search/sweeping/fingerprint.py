"""Telling one rule from another of the same name: by its source, and by what it does."""

import ast
import hashlib
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

from exactrawls.model.errors import InfeasibleError, UnsupportedError
from exactrawls.rules import custom
from exactrawls.search.asking.job import Job
from exactrawls.search.asking.probe import is_wanted
from exactrawls.search.ground import classes

PROBES = 24


class Fingerprint(NamedTuple):
    """`behaviour` catches what the source cannot show, such as a closure's values. A built-in rule has no `source`."""

    behaviour: str
    source: str


def fingerprint(job: Job) -> Fingerprint:
    behaviour = _behaviour(job)  # first, so that whatever the rule imports as it runs is loaded
    return Fingerprint(behaviour, _source(job))


def _behaviour(job: Job) -> str:
    n, digest = job.sizes[-1], hashlib.sha256()
    for probe in range(PROBES):
        picks = hashlib.sha256(bytes([probe])).digest()
        profile = [int.from_bytes(picks[4 * i : 4 * i + 4]) % len(classes.rankings(n)) for i in range(n)]
        problem = classes.problem_of(n, profile)
        with suppress(UnsupportedError, InfeasibleError):
            answer = is_wanted(job, problem) if job.rule is None else job.rule(problem).to_dict()
            digest.update(f"{probe} {answer}".encode())
    return digest.hexdigest()


def _source(job: Job) -> str:
    """A digest of the module that defines the function, and of the user's own modules that it imports, at any depth."""
    if job.rule is not None and job.rule.built_in:
        return ""
    function = job.where if job.rule is None else job.rule.function or custom.load(job.rule.name)
    waiting = [getattr(getattr(function, "func", function), "__module__", None) or ""]
    if job.rule is not None and job.rule.function is None:
        waiting.append(job.rule.name.rpartition(":")[0].removesuffix(".py"))
    texts: dict[str, bytes] = {}
    while waiting:
        if (name := waiting.pop()) not in texts and (path := _file(name)):
            with suppress(OSError, SyntaxError, ValueError, ImportError):
                texts[name] = path.read_bytes()
                waiting += filter(_is_own, _imports(texts[name], sys.modules[name].__package__))
    return hashlib.sha256(repr(sorted(texts.items())).encode()).hexdigest()


def _file(module: str) -> Path | None:
    path = getattr(sys.modules.get(module), "__file__", None)
    return Path(path).resolve() if path else None


def _is_own(module: str) -> bool:
    libraries = [sysconfig.get_path(kind) for kind in ("stdlib", "purelib", "platlib")] + [
        str(Path(__file__).parents[2])
    ]
    path = _file(module)
    return path is not None and not any(path.is_relative_to(Path(folder).resolve()) for folder in libraries)


def _imports(source: bytes, package: str | None) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (module, *(f"{module}.{alias.name}" for alias in node.names))
