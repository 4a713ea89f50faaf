"""`python -m proofs_check DOCUMENT [--problem FILE]`: exit status 0 if accepted, 1 if rejected, 2 if unreadable."""

import argparse
import os
import sys
from typing import TextIO

from proofs_check.claims import verify
from proofs_check.document import Rejected, Unreadable, loads, read_bytes
from proofs_check.own_file import read_own_problem


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m proofs_check", description="Check a certificate, lottery or draw.")
    parser.add_argument("document", help="the JSON document, or - for standard input")
    parser.add_argument("--problem", metavar="FILE", help="your own preferences: a JSON problem or a table of ranks")
    given = parser.parse_args(arguments)
    try:
        problem = None if given.problem is None else read_own_problem(read_bytes(given.problem))
        _say(f"Accepted. {verify(loads(read_bytes(given.document)), problem)}", sys.stdout)
    except Unreadable as error:
        _say(f"Error: {error}", sys.stderr)
        return 2
    except Rejected as error:
        _say(f"Rejected: {error}.", sys.stdout)
        return 1
    return 0


def _say(text: str, stream: TextIO) -> None:
    """Print with control characters escaped: names come from the document."""
    safe = "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
    encoding = stream.encoding or "utf-8"
    try:
        print(safe.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except BrokenPipeError:  # the reader left early; the exit status still tells the verdict
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


if __name__ == "__main__":
    sys.exit(main())
