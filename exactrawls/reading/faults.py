"""All that is wrong with a file, gathered for one message."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from exactrawls.model.errors import InputError
from exactrawls.text.messages import listing

_SHOWN = 10


class Faults:
    """Faults grouped by their cure, so that a thousand rows with one cause make one short paragraph."""

    def __init__(self) -> None:
        self._causes: dict[str, dict[str, None]] = {}

    def add(self, cause: str, cure: str) -> None:
        self._causes.setdefault(cure, {})[cause] = None

    def add_error(self, error: InputError) -> None:
        cause, _, cure = str(error).rpartition("; ")
        self.add(cause, cure)

    def __bool__(self) -> bool:
        return bool(self._causes)

    def check(self) -> None:
        """Raise them all, if there are any."""
        paragraphs = []
        for cure, distinct in self._causes.items():
            causes = list(distinct)
            if len(causes) == 1:
                paragraphs.append(f"{causes[0]}; {cure}")
            else:
                more = [f"and {len(causes) - _SHOWN:,} more like these"] if len(causes) > _SHOWN else []
                paragraphs.append(";\n  ".join([*causes[:_SHOWN], *more, cure]))
        if (total := sum(map(len, self._causes.values()))) == 1:
            raise InputError(paragraphs[0])
        if total:
            raise InputError(f"{total:,} things need settling:" + "".join(f"\n- {text}" for text in paragraphs))


def agents_named(names: Sequence[str], most: int) -> str:
    """`Ana and Bo`, but `agents 1 and 2`: a bare number would read as a count."""
    return (f"agent{'s' * (len(names) > 1)} " if names[0].isdigit() else "") + listing(names, most)


@contextmanager
def located(name: str) -> Iterator[None]:
    """Put the file's name before each error raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{name}: {error}",) if name else error.args
        raise
