"""Long work announces itself here; whoever runs it decides whether anything is shown."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[int], None]
Display = Callable[[str, int | None], AbstractContextManager[Advance]]

_display: ContextVar[Display | None] = ContextVar("display", default=None)
_SILENT: AbstractContextManager[Advance] = nullcontext(lambda done: None)


def track(label: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """Open a task, and get the function that reports further units done. Tasks inside a task are silent."""
    display = _display.get()
    return _SILENT if display is None else _outermost(display, label, total)


@contextmanager
def _outermost(display: Display, label: str, total: int | None) -> Iterator[Advance]:
    with display(label, total) as advance, shown_by(None):
        yield advance


@contextmanager
def shown_by(display: Display | None) -> Iterator[None]:
    """Send the tasks opened inside this block to `display`."""
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)
