"""The size limits. `proofs_check.document` states the same ones, and a test keeps the two equal."""

from exactrawls.model.errors import LimitError

FILE_BYTES = 512 * 2**20
CELLS = 25_000_000  # agents × objects
NAMES = 1_000_000  # agents, and objects
NESTING = 64
INPUT_DIGITS = 1_000  # a capacity, a utility or a coefficient
DIGITS = 50_000  # a computed number, above or below the fraction bar
RANK = 10**9


def check_size(agents: int, objects: int) -> None:
    """Refuse a problem of this size before any work is spent on it."""
    if agents * objects > CELLS or max(agents, objects) > NAMES:
        raise LimitError(
            f"{agents:,} agents × {objects:,} objects is past the limit of {CELLS:,} pairs and {NAMES:,} of either; "
            "split the problem into independent parts"
        )
