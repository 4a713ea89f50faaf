"""JSON text, read exactly."""

import json
import re
from collections import Counter
from decimal import Decimal
from typing import Any

from exactrawls.model import limits
from exactrawls.model.errors import InputError, LimitError
from exactrawls.text.messages import quoted

_OPENING = re.compile(r'\s*(\{\s*(["\'}/]|\w+\s*:|$)|\[\s*([\[{\]]|$))')
_WHOLE = re.compile(r"([0-9]{1,18})\.0+")


def is_json(text: str, name: str) -> bool:
    return name.lower().endswith(".json") or bool(_OPENING.match(text))


def parse(text: str) -> Any:
    """JSON with decimals kept exact, and no key given twice."""
    from proofs_check.document import nesting  # this loads the whole checker, which a table or a profile can spare

    if nesting(text.encode(errors="replace")) > limits.NESTING:
        raise LimitError(
            f"the JSON is nested deeper than the limit of {limits.NESTING}; check that it is the right file"
        )
    try:
        return json.loads(text, object_pairs_hook=_object, parse_float=_decimal, parse_int=_int, parse_constant=Decimal)
    except json.JSONDecodeError as error:
        raise InputError(
            f"the JSON is broken at line {error.lineno}, column {error.colno} ({error.msg.removesuffix(' at')}); "
            "mend the commas, quotes and brackets there"
        ) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        twice = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the name {quoted(twice)} is given twice in one JSON object; keep one, or rename the other")
    return found


def _int(text: str) -> int | Decimal:
    return int(text) if len(text) <= 100 else _decimal(text)


def _decimal(text: str) -> int | Decimal:
    if whole := _WHOLE.fullmatch(text):
        return int(whole[1])
    if len(text) > limits.DIGITS or len(text.lower().partition("e")[2]) > 10:
        raise LimitError(f"the number {quoted(text)} has more digits than the limit; give a shorter number")
    return Decimal(text)
