"""Evidence as a value: a document that `proofs_check` can verify."""

import json
import os
from typing import Any

from exactrawls.model.documents import Document, dumps, envelope, write_atomically


class Certificate:
    """A claim with its proof. `verify()` runs the separate checker on it, and `save(path)` writes it as JSON."""

    __slots__ = ("_document",)

    def __init__(self, claim: str, /, **body: Any) -> None:
        self._document = {**envelope("certificate"), "claim": claim, **body}

    @property
    def claim(self) -> str:
        return str(self._document["claim"])

    def to_json(self) -> str:
        return dumps(self._document)

    def to_dict(self) -> Document:
        """A copy of the document."""
        copy: Document = json.loads(json.dumps(self._document))
        return copy

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path, self.to_json())

    def verify(self) -> str:
        """The statement that the checker accepts. Raises `proofs_check.Rejected` if it does not."""
        from proofs_check import verify

        return verify(self._document)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Certificate) and self._document == other._document

    def __hash__(self) -> int:
        return hash(self.claim)

    def __repr__(self) -> str:
        return f"<Certificate of the claim {self.claim!r}>"
