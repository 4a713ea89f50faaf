"""How far a sweep has come, and the file that remembers it."""

import hashlib
import json
import os
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from exactrawls.model.documents import Document, dumps, envelope, write_atomically
from exactrawls.model.errors import InputError
from exactrawls.search.asking.job import Job
from exactrawls.search.ground.classes import Codes
from exactrawls.search.sweeping.examiner import Chunk, Find, Report
from exactrawls.search.sweeping.fingerprint import Fingerprint
from exactrawls.text.messages import printable

INTERVAL = 1.0  # seconds between writes
PATIENCE = 5.0  # a sweep that ends sooner leaves the cache folder untouched
LONGEST = 2**20  # bytes; a checkpoint has about a thousand


class Position(NamedTuple):
    """Every panel up to `last` at size `n` is examined, and so is every smaller size. Nothing later counts."""

    n: int
    last: Codes | None
    panels: int
    profiles: int
    finds: dict[str, Find]
    gaps: dict[str, str]

    def after(self, chunk: Chunk, report: Report) -> "Position":
        """Earlier finds and gaps prevail, so the result does not depend on how the panels are cut into chunks."""
        finds = {axiom: Find(find.profile, self.profiles + find.profiles) for axiom, find in report.finds.items()}
        panels, profiles = self.panels + len(chunk.panels), self.profiles + report.profiles
        return Position(chunk.n, chunk.panels[-1], panels, profiles, finds | self.finds, report.gaps | self.gaps)


class Checkpoint:
    """A file that the user names is kept. With `path` None, one in the cache folder lives as long as the sweep."""

    def __init__(self, job: Job, prints: Fingerprint, path: str | os.PathLike[str] | None) -> None:
        rule = job.rule
        self._search: Document = {
            "rule": None if rule is None else rule.name,
            "engine": None if rule is None else rule.engine,
            "order": None if rule is None or rule.order is None else list(rule.order),
            "axioms": sorted(job.axioms),
            "agents": list(job.sizes),
            "symmetric": job.symmetric,
            **prints._asdict(),
        }
        self._named = path is not None
        self.path = _cache_folder() / f"sweep-{_digest(self._search)[:20]}.json" if path is None else Path(path)
        self._due = time.monotonic() + (0 if self._named else PATIENCE)

    def load(self) -> Position | None:
        if not os.path.exists(self.path):
            return None
        try:
            with self.path.open("rb") as file:
                document = json.loads(file.read(LONGEST))
        except OSError as error:
            raise self._refusal(f"cannot be read ({error.strerror})") from None
        except (ValueError, RecursionError):
            document = None
        stamp = envelope("checkpoint")
        if not isinstance(document, dict) or document.get("format") != stamp["format"]:
            raise self._refusal("is not a checkpoint")
        if document.get("version") != stamp["version"]:
            raise self._refusal("is a checkpoint of another release")
        if document.pop("digest", None) != _digest(document):
            raise self._refusal("has been damaged or edited")
        try:
            self._check_search(document["search"])
            at = document["position"]
            finds = {axiom: Find(tuple(find["profile"]), find["profiles"]) for axiom, find in at["finds"].items()}
            last = None if at["last"] is None else tuple(at["last"])
            return Position(at["n"], last, at["panels"], at["profiles"], finds, dict(at["gaps"]))
        except (KeyError, TypeError, AttributeError):
            raise self._refusal("has been damaged or edited") from None

    def _check_search(self, recorded: Document) -> None:
        for field, value in self._search.items():
            if recorded[field] != value:
                cause = f"has {field} = {json.dumps(recorded[field])}, and this one {json.dumps(value)}"
                cause = "ran the rule before it was changed" if field in Fingerprint._fields else cause
                raise self._refusal(f"belongs to another search, which {printable(cause)}")

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{printable(str(self.path))} {cause}; name another file with --checkpoint, or delete it")

    def save_if_due(self, position: Position) -> None:
        if time.monotonic() >= self._due:
            self.save(position)

    def save(self, position: Position) -> None:
        finds = {axiom: find._asdict() for axiom, find in sorted(position.finds.items())}
        at = position._asdict() | {"finds": finds, "gaps": dict(sorted(position.gaps.items()))}
        document = {**envelope("checkpoint"), "search": self._search, "position": at}
        text = dumps({**document, "digest": _digest(document)})
        if self._named:
            write_atomically(self.path, text)
        else:
            with suppress(OSError, InputError):  # a read-only home is no reason to stop
                self.path.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(self.path, text)
        self._due = time.monotonic() + INTERVAL

    def finish(self, position: Position) -> None:
        if self._named:
            self.save(position)
        else:
            with suppress(OSError):
                self.path.unlink()


def _digest(document: Any) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()


def _cache_folder() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    return Path(home) / "exactrawls"
