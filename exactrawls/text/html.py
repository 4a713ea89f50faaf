"""Tables as HTML, for notebooks. Every cell is escaped, so users' text stays text."""

from collections.abc import Iterable
from html import escape

from exactrawls.text.messages import printable


def table(headings: Iterable[str], rows: Iterable[Iterable[str]], caption: str = "") -> str:
    """The first cell of each row heads it."""
    lines = [f"<caption>{_text(caption)}</caption>"] if caption else []
    lines.append(f"<thead><tr>{''.join(f'<th>{_text(heading)}</th>' for heading in headings)}</tr></thead><tbody>")
    for first, *rest in rows:
        lines.append(f"<tr><th>{_text(first)}</th>{''.join(f'<td>{_text(cell)}</td>' for cell in rest)}</tr>")
    return "\n".join(["<table>", *lines, "</tbody></table>"])


def paragraph(text: str) -> str:
    return f"<p>{'<br>'.join(map(_text, text.splitlines()))}</p>"


def _text(text: str) -> str:
    # A notebook typesets what stands between two dollar signs, unless an element parts them.
    return escape(printable(text)).replace("$", "<span>$</span>")
