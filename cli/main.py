"""The `chipx` command's entry. It loads nothing before it can catch Ctrl-C."""

import sys

_INTERRUPTED = 130


def main() -> None:
    """Run the command. Bad input ends in one line on standard error and status 2."""
    try:
        from .app import run

        run(sys.argv[1:])
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(_INTERRUPTED)
