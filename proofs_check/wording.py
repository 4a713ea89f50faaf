"""Users' text in the checker's output: it reads as written, hides nothing, and cannot pose as the checker's own."""

import re
import unicodedata
from collections.abc import Iterable
from textwrap import wrap
from zlib import crc32

_LATIN = "A-Za-zªºÀ-ſƠ-ưǍ-țḀ-ỿ"
# Cyrillic and Greek letters, and dashes, that are drawn like the ASCII characters in the second row.
_TWINS = str.maketrans(
    "аеорсухіјѕԁһАВЕКМНОРСТХУІЈЅΑΒΕΖΗΙΚΜΝΟΡΤΥΧονρ‐‑‒–−",
    "aeopcyxijsdhABEKMHOPCTXYIJSABEZHIKMNOPTYXovp-----",
)
_UNSEEN = "\xad\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u2060-\u2064\u2800\u3164\ufe00-\ufe0f\ufeff"
_INVISIBLE = re.compile(f"[{_UNSEEN}\U000e0100-\U000e01ef]")
_FOREIGN = f"[^\\W\\d_{_LATIN}\u2e80-\U0010ffff]"  # a letter of another alphabet
_LABELS = ("Accepted", "Rejected", "Fingerprint", "Problem", "Warning", "Aceptado", "Rechazado", "Huella", "Atención")
_MISLEADING = re.compile(
    f"{_INVISIBLE.pattern}|[\u0300-\u036f‐-–−]|(?![0-9])\\d|^ | $|(?<= ) "
    f"|(?<=[{_LATIN}]){_FOREIGN}+|(?<!{_FOREIGN}){_FOREIGN}+(?=[{_LATIN}])"
    f"|(?:{'|'.join(f'(?<={label})' for label in _LABELS)})[.:]"
)


def harmless(text: str) -> str:
    """The text with an escape for each character that is unseen, is not what it seems, or ends one of our labels."""
    posing = not re.search(_FOREIGN, text.translate(_TWINS))
    return "".join(
        c
        if c.isprintable()
        and (c <= "ſ" or not ((posing and ord(c) in _TWINS) or unicodedata.normalize("NFKC", c) != c))
        else _escapes(c)
        for c in _MISLEADING.sub(lambda found: _escapes(found[0]), text)
    )


def _escapes(text: str) -> str:
    return "".join(f"\\x{ord(c):02x}" if c < "\x80" else ascii(c)[1:-1] for c in text)


def quoted(text: str, most: int = 40) -> str:
    """A name in quotes. A longer one loses its middle and gains a checksum, so that two never print alike."""
    if len(text) > most:
        clipped = f"{text[: most // 2]}...{text[-most // 4 :]}"
        return f"{quoted(clipped, most)}#{crc32(text.encode(errors='surrogatepass')):08x}"
    mark = '"' if "'" in text and '"' not in text else "'"
    return mark + harmless(text.replace("\\", "\\\\").replace(mark, "\\" + mark)) + mark


def in_full(text: str, room: int) -> str:
    """All of the text: in quotes if it fits in `room` columns, or else on marked lines that no terminal need break."""
    whole = quoted(text, len(text))
    share = 1 if max(whole) < "\u1100" else 2  # later characters may be twice as wide
    if len(whole) * share <= room:
        return f" {whole}"
    pieces = wrap(whole[1:-1], 72 // share, drop_whitespace=False)
    return "".join(f"\n  | {whole[0]}{piece}{whole[0]}" for piece in pieces)


def spelling(name: str) -> str:
    """What a name is, apart from its spacing, its invisible characters and the way its accents are stored."""
    return " ".join((name if name.isascii() else unicodedata.normalize("NFC", _INVISIBLE.sub("", name))).split())


def look_alikes(names: Iterable[str]) -> list[tuple[str, str]]:
    """Pairs of these distinct names that a reader would take for one."""
    seen: dict[str, str] = {}
    firsts = ((seen.setdefault(_look(name), name), name) for name in names)
    return [(first, name) for first, name in firsts if first != name]


def _look(name: str) -> str:
    return spelling(name if name.isascii() else unicodedata.normalize("NFKD", name).translate(_TWINS))
