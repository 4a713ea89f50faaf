"""Users' own rules: loading them, and holding them to their contract."""

import os
import sys
from collections.abc import Callable, Mapping
from functools import cache, reduce
from importlib import import_module, invalidate_caches
from typing import Any

from exactrawls.model.assignment import Assignment
from exactrawls.model.errors import InfeasibleError, InputError, RuleError, UnsupportedError
from exactrawls.model.problem import Problem
from exactrawls.text.messages import printable, quoted


@cache
def load(name: str) -> Callable[[Problem], Any]:
    """Import `package.module:function`, looking in the current folder first and leaving no bytecode there."""
    module, _, attribute = name.rpartition(":")
    module = module.removesuffix(".py")
    if not all(part.isidentifier() for part in f"{module}.{attribute}".split(".")):
        raise RuleError(f"{quoted(name)} is not of the form module:function; for rule() in ./mine.py, write mine:rule")
    folder, quiet = os.getcwd(), sys.dont_write_bytecode
    sys.path.insert(0, folder)
    sys.dont_write_bytecode = True
    invalidate_caches()
    try:
        found: Any = import_module(module)
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and f"{module}.".startswith(f"{error.name}."):
            raise RuleError(
                f"cannot load the rule {quoted(name)}: there is no module {quoted(module)}; "
                "run the command in its folder, or install it"
            ) from None
        raise RuleError(f"cannot load the rule {quoted(name)}: {_described(error)}; mend the module") from error
    finally:
        sys.dont_write_bytecode = quiet
        sys.path.remove(folder)
        if folder not in sys.path:
            sys.path.append(folder)  # for what the rule imports when it runs
    function: Callable[[Problem], Any] | None = reduce(
        lambda at, part: getattr(at, part, None), attribute.split("."), found
    )
    if not callable(function):
        raise RuleError(f"the module {quoted(module)} has no function {quoted(attribute)}; check the name")
    return function


def run(name: str, function: Callable[[Problem], Any], problem: Problem) -> Assignment:
    """Call the rule, and check its output afresh. It may return an Assignment, a dict by name, or a matrix."""
    try:
        output = function(problem)
    except (UnsupportedError, InfeasibleError):
        raise
    except (Exception, SystemExit) as error:
        raise RuleError(f"the rule {quoted(name)} failed on {problem!r}: {_described(error)}; mend the rule") from error
    try:
        if isinstance(output, Assignment):
            names = output.problem.objects
            output = {agent: {names[o]: p for o, p in row} for agent, row in zip(output.problem.agents, output.rows)}
        if isinstance(output, Mapping):
            return Assignment.from_dict(problem, output)
        if isinstance(output, str) or not hasattr(output, "__len__"):
            raise InputError(f"it is {quoted(output)}; return an Assignment, a dict by agent and object, or a matrix")
        return Assignment.from_matrix(problem, output)
    except (InputError, TypeError, IndexError) as error:
        raise RuleError(
            f"the rule {quoted(name)} is at fault: its output on {problem!r} is not an assignment: {error}"
        ) from None


def _described(error: BaseException) -> str:
    """The exception, with the innermost line that is neither ours nor Python's."""
    from traceback import extract_tb

    ours, library = os.path.dirname(os.path.dirname(__file__)), os.path.dirname(os.__file__)
    frames = [f for f in extract_tb(error.__traceback__) if not f.filename.startswith((ours + os.sep, library, "<"))]
    place = f" ({os.path.basename(frames[-1].filename)}, line {frames[-1].lineno})" if frames else ""
    return printable(f"{type(error).__name__}: {error}{place}")
