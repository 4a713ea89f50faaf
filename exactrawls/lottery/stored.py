"""Reading stored lotteries and draws: nothing is believed until the checker has accepted it."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from exactrawls.model.documents import Document
from exactrawls.model.errors import InputError
from exactrawls.text.language import say
from exactrawls.text.messages import printable, quoted
from proofs_check import Rejected, verify
from proofs_check.document import Unreadable, loads, read_bytes


class RejectedError(InputError):
    """The checker read the document, and it does not prove its claim."""


@contextmanager
def checking() -> Iterator[None]:
    """Turn the checker's exceptions into ours."""
    try:
        yield
    except Unreadable as error:
        raise InputError(printable(str(error))) from None
    except Rejected as error:
        raise RejectedError(say("the checker rejects the document: {reason}", reason=printable(str(error)))) from None


def read_document(path: str | os.PathLike[str]) -> Any:
    with checking():
        return loads(read_bytes(os.fspath(path)))


def verified(document: Mapping[str, Any], kind: str) -> Document:
    """A private copy of a document of this kind, which the checker has accepted."""
    found = document.get("format") if isinstance(document, Mapping) else None
    if found != f"exactrawls-{kind}":
        what = say("has the format {format}" if found else "states no format", format=quoted(found))
        raise InputError(
            say(
                "the document {what}, so it is not a lottery; give the file that `exactrawls lottery` wrote"
                if kind == "lottery"
                else "the document {what}, so it is not a draw; give the file that `exactrawls draw` wrote",
                what=what,
            )
        )
    with checking():
        verify(dict(document))
    copy: Document = json.loads(json.dumps(dict(document)))
    return copy
