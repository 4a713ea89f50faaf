"""A cell's text, guarded so that no spreadsheet takes it for a formula, and the way back."""

import re
from functools import lru_cache

from exactrawls.text.messages import UNPRINTABLE

_SIGN = r"[-=+@－＝＋＠]"
# A formula's first sign; or a leading apostrophe with a backslash, which would look like the guard's own work.
_RISKY = re.compile(rf"'*\s*{_SIGN}|'.*\\", re.DOTALL)
# A spreadsheet whose separator is the semicolon starts a new cell there, whatever the quotation marks around it.
_HIDDEN = re.compile(rf'{UNPRINTABLE.pattern}|;(?=[\s"]*{_SIGN})')
_ESCAPE = re.compile(r"\\(\\|u[0-9a-f]{4})")


@lru_cache(maxsize=4096)  # a large table repeats few names
def guard(text: str) -> str:
    """Risky text gets a leading apostrophe, and `\\uXXXX` for each control character or semicolon before a formula."""
    return _guarded(text, _HIDDEN)


def _guarded(text: str, escaped: re.Pattern[str]) -> str:
    if not _RISKY.match(text) and not escaped.search(text):
        return text
    return "'" + escaped.sub(lambda found: f"\\u{ord(found[0]):04x}", text.replace("\\", "\\\\"))


def unguard(cell: str) -> str:
    """The text that `guard` made this cell from, with or without escaped semicolons. `'t Hart` stays as it is."""
    if not cell.startswith("'"):
        return cell
    text = _ESCAPE.sub(lambda found: "\\" if found[1] == "\\" else chr(int(found[1][1:], 16)), cell[1:])
    return text if cell in (guard(text), _guarded(text, UNPRINTABLE)) else cell
