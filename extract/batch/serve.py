"""A worker process: jobs come in on standard input, and outcomes go out on standard output."""

import faulthandler
import gc
import os
import pickle
import shutil
import signal
import sys
import threading
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO

from .job import Job, run_job

_GRACE_SECONDS = 10


def _take_over(descriptor: int) -> int:
    """Keep a standard stream for ourselves, so that what a library prints cannot get into it."""
    own, nowhere = os.dup(descriptor), os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, descriptor)
    os.close(nowhere)
    return own


def _listen(stream: BinaryIO, jobs: SimpleQueue[Job], scratch: Path) -> None:
    """The input closes when the parent ends, however it ends; then so does this process, even within a job."""
    try:
        while True:
            jobs.put(pickle.load(stream))
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(0)


def serve(scratch: Path) -> None:
    """Work until the parent goes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    jobs: SimpleQueue[Job] = SimpleQueue()
    incoming, outgoing = os.fdopen(_take_over(0), "rb"), os.fdopen(_take_over(1), "wb")
    threading.Thread(target=_listen, args=(incoming, jobs, scratch), daemon=True).start()
    while True:
        job = jobs.get()
        # Ends even a hang that holds the interpreter's lock, should the parent no longer be there to do it.
        faulthandler.dump_traceback_later(job.seconds + _GRACE_SECONDS, exit=True)
        pickle.dump(run_job(job, scratch), outgoing)
        outgoing.flush()
        faulthandler.cancel_dump_traceback_later()
        gc.collect()
        gc.freeze()  # What outlives a job is code and compiled words, which need no second look.


if __name__ == "__main__":
    serve(Path(sys.argv[1]))
