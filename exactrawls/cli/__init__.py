"""The command line: it parses, calls and prints."""

import gc
import sys
from typing import NoReturn

INTERRUPTED = 130  # what a shell reports for Ctrl-C


def main() -> NoReturn:
    """The `exactrawls` command."""
    gc.set_threshold(100_000)  # a large problem is many small containers with no cycle, which are idle to scan often
    try:
        from exactrawls.cli.app import run
        from exactrawls.cli.console import guard_streams

        guard_streams()
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
