"""Running jobs in worker processes, so that a hang or a crash costs only its file.

The standard process pool cannot stop one task and breaks as a whole when one process dies, and Dask's workers
may not start multiprocessing children. Plain subprocesses have neither limit.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress

from ...schema.device_classes import VOCABULARY_VARIABLE
from .job import Job, Outcome, has_ocr

# Whatever a library leaks goes with the process, but a new one costs as much as five files. glibc keeps freed buffers
# up to the given size for reuse, which is quicker than fresh memory; with OCR's large ones, that would be 250 MB more.
_JOBS_PER_PROCESS, _KEPT_BYTES = (100, 2**20) if has_ocr() else (500, 2**24)
_DEFAULTS = {
    "OPENBLAS_NUM_THREADS": "1",
    "MALLOC_MMAP_THRESHOLD_": str(_KEPT_BYTES),
    "MALLOC_TRIM_THRESHOLD_": str(4 * _KEPT_BYTES),
}

Submit = Callable[[Job], Future[Outcome]]


class _Worker:
    def __init__(self) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="chipx-", ignore_cleanup_errors=True)
        # The job carries the vocabulary. -P keeps the user's folder off the import path.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.serve", self._scratch.name],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**_DEFAULTS, **os.environ, VOCABULARY_VARIABLE: ""},
        )
        self._jobs_left = _JOBS_PER_PROCESS
        self._timed_out = False

    @property
    def is_usable(self) -> bool:
        return self._jobs_left > 0 and not self._timed_out and self._process.poll() is None

    def run(self, job: Job) -> Outcome:
        assert self._process.stdin and self._process.stdout
        self._jobs_left -= 1
        timer = threading.Timer(job.seconds, self._time_out)
        timer.daemon = True
        timer.start()
        try:
            pickle.dump(job, self._process.stdin)
            self._process.stdin.flush()
            outcome: Outcome = pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.kill()
            status = self._process.wait()
            late = f"timed out: not read within the limit of {job.seconds:g} s; --timeout raises it"
            crashed = f"the worker crashed on it (status {status}); the file is damaged, or memory ran out"
            return Outcome(error=f"{job.name}: {late if self._timed_out else crashed}")
        finally:
            timer.cancel()
        return outcome

    def _time_out(self) -> None:
        self._timed_out = True
        self.kill()

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        with suppress(OSError):
            self._process.__exit__(None, None, None)
        self._scratch.cleanup()


class Workers:
    """Worker processes for any number of threads, started as they are needed and kept for the next job."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._closed = False

    def run(self, job: Job) -> Outcome:
        """Wait for one job's outcome."""
        with self._lock:
            if self._closed:
                return Outcome(error=f"{job.name}: interrupted")
            worker = self._usable_worker()
            self._busy.add(worker)
        outcome = worker.run(job)
        with self._lock:
            self._busy.remove(worker)
            if self._closed:
                worker.close()
            else:
                self._idle.append(worker)
        return outcome

    def _usable_worker(self) -> _Worker:
        while self._idle:
            worker = self._idle.pop()
            if worker.is_usable:
                return worker
            worker.close()
        return _Worker()

    def close(self) -> None:
        """End every process, also in the middle of a job."""
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.kill()
            while self._idle:
                self._idle.pop().close()


def core_count() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def on_this_machine(jobs: int | None) -> Iterator[tuple[Submit, int]]:
    """A way to start a job, and how many to have under way: one more than can run, so that none waits for work."""
    count = jobs or core_count()
    workers = Workers()
    with ThreadPoolExecutor(count) as threads:
        try:
            yield (lambda job: threads.submit(workers.run, job)), count + 1
        finally:
            workers.close()
