"""Running jobs on a Dask cluster. Files travel with their jobs, so the machines share no disk."""

import atexit
import logging
import socket
import threading
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from ...schema.errors import ChipxError
from .job import Job, Outcome, program_digest
from .workers import Submit, Workers

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60
_POLL_SECONDS = 1


@cache
def _workers() -> Workers:
    workers = Workers()
    atexit.register(workers.close)
    return workers


def _run_remotely(job: Job) -> Outcome:
    """Runs in a Dask worker, which guards itself from the file just as a local run does."""
    if job.settings.program != program_digest():
        return Outcome(error=f"{job.name}: a worker has another chipx or other extras; install the same everywhere")
    return _workers().run(job)


class _Watch:
    """When the cluster last had a worker. Dask itself keeps a job for as long as it takes one to come."""

    def __init__(self, client: Any) -> None:
        self._seen = time.monotonic()
        # In a thread of its own, since a scheduler that is frozen or cut off never answers.
        threading.Thread(target=self._look, args=(client,), daemon=True).start()

    def _look(self, client: Any) -> None:
        while client.status == "running":
            with suppress(Exception):  # Whatever a lost connection raises; those who wait will say so.
                if client.nthreads():
                    self._seen = time.monotonic()
            time.sleep(_POLL_SECONDS)

    @property
    def silence(self) -> float:
        """Seconds since then."""
        return time.monotonic() - self._seen


def _run(client: Any, watch: _Watch, job: Job) -> Outcome:
    """Wait for one job. Dask's callbacks may never come once the scheduler is gone, so its status is watched."""
    patience = min(_WORKER_SECONDS, max(job.seconds, _CONNECT_SECONDS))
    try:
        remote = client.submit(_run_remotely, job, pure=False)
        while client.status == "running" and watch.silence < patience:
            with suppress(TimeoutError):
                outcome: Outcome = remote.result(timeout=_POLL_SECONDS)
                return outcome
    except Exception as error:
        if client.status == "running" and not isinstance(error, CancelledError):
            return Outcome(error=f"{job.name}: the cluster failed on it: {type(error).__name__}: {error}")
    if watch.silence >= patience:
        raise ChipxError(
            f"no Dask worker was heard of for {patience:g} s; see that the scheduler and a worker run, "
            "then run the same command again to finish"
        )
    raise ChipxError("the connection to the Dask scheduler was lost; run the same command again to finish")


@contextmanager
def on_cluster(address: str, jobs: int | None) -> Iterator[tuple[Submit, int]]:
    """A way to start a job, and how many to have under way: `jobs`, or two for each of the cluster's threads."""
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise ChipxError("--scheduler needs Dask: pip install 'chipx[cluster]'") from None
    for logger in ("distributed", "distributed.client"):
        logging.getLogger(logger).setLevel(logging.CRITICAL)
    try:
        # A client that fails to connect takes long to give up, and prints a traceback when it is collected.
        socket.create_connection(get_address_host_port(address), _CONNECT_SECONDS).close()
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise ChipxError(f"{address}: no Dask scheduler answers there: {error}") from None
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise ChipxError(f"{address}: the scheduler has no workers; start some with `dask worker`") from None
        room = jobs or 2 * sum(client.nthreads().values())
        threads, watch = ThreadPoolExecutor(room), _Watch(client)
        try:
            yield (lambda job: threads.submit(_run, client, watch, job)), room
        finally:
            threads.shutdown(wait=False)  # They end as the client closes.
