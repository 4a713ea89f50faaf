"""What the user says about a file where the file itself is silent."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from exactrawls.model.errors import InputError
from exactrawls.text.messages import quoted

_CHOICES = {"cells": ("ranks", "lists"), "unranked": ("last", "unacceptable"), "repeats": ("first",)}


@dataclass(frozen=True)
class Options:
    cells: str | None = None
    ties: bool = False
    unranked: str | None = None
    outside_option: bool = False
    repeats: str | None = None
    capacity: Any = None
    capacities: Any = None
    sheet: str | int | None = None
    header: bool | None = None
    agent_column: str | int | None = None
    columns: str | Sequence[str | int] | None = None
    transpose: bool = False
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, allowed in _CHOICES.items():
            if (value := getattr(self, name)) is not None and value not in allowed:
                raise InputError(f"--{name} is {quoted(value)}; give {' or '.join(allowed)}")
        for name in ("ties", "outside_option", "header", "transpose"):
            if (value := getattr(self, name)) not in (True, False, None):
                raise InputError(f"{name} is {quoted(value)}; give True or False")
