"""The `chipx` command's entry. It loads nothing before it can catch Ctrl-C."""

import gc
import os
import sys

_INTERRUPTED = 130
_OBJECTS_A_COLLECTION = 1_000_000  # Commands make very many objects and few cycles; Python would look every 700.


def main() -> None:
    """Run the command. Bad input ends in one line on standard error and status 2."""
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start a thread a core, for no gain.
    try:
        from .app import run

        run(sys.argv[1:])
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(_INTERRUPTED)
    finally:
        gc.freeze()  # Or Python looks through everything for cycles once more as it leaves.
