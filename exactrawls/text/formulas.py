"""A cell's text, guarded so that no spreadsheet takes it for a formula, and the way back."""

import re

from exactrawls.text.messages import UNPRINTABLE

# A formula's first sign; or a leading apostrophe with a backslash, which would look like the guard's own work.
_RISKY = re.compile(r"'*\s*[-=+@－＝＋＠]|'.*\\", re.DOTALL)
_ESCAPE = re.compile(r"\\(\\|u[0-9a-f]{4})")


def guard(text: str) -> str:
    """Risky text gets a leading apostrophe, and its control characters become `\\uXXXX`. `unguard` undoes it."""
    if not _RISKY.match(text) and not UNPRINTABLE.search(text):
        return text
    return "'" + UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text.replace("\\", "\\\\"))


def unguard(cell: str) -> str:
    """The text that `guard` made this cell from. Any other cell, such as `'t Hart`, stays as it is."""
    if not cell.startswith("'"):
        return cell
    text = _ESCAPE.sub(lambda found: "\\" if found[1] == "\\" else chr(int(found[1][1:], 16)), cell[1:])
    return text if guard(text) == cell else cell
