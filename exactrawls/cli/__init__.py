"""The command line: it parses, calls and prints."""

import sys
from typing import NoReturn

INTERRUPTED = 130  # what a shell reports for Ctrl-C


def main() -> NoReturn:
    """The `exactrawls` command."""
    try:
        from exactrawls.cli.app import run
        from exactrawls.cli.console import guard_streams

        guard_streams()
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
