"""The real command with real workers: bad files, hangs, crashes, Ctrl-C, kill, and a cluster."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from importlib.util import find_spec

import psutil
import pytest

from support import need

# Loaded by every Python that the command starts, to make chosen files misbehave within the worker.
FAULTS = """
import os, sys, time
if any(argument.endswith("batch.serve") for argument in sys.orig_argv):
    from chipx.extract import pipeline
    real = pipeline.extract_bytes
    def faulty(data, name, **options):
        if "hang" in name:
            with open("pid.tmp", "w") as note:
                note.write(str(os.getpid()))
            os.replace("pid.tmp", "pid")
            time.sleep(600)
        if "crash" in name:
            os._exit(11)
        if "bug" in name:
            raise KeyError(name)
        print("noise from a library", flush=True)
        return real(data, name, **options)
    pipeline.extract_bytes = faulty
"""


@pytest.fixture
def faults(tmp_path):
    (tmp_path / "faults").mkdir()
    (tmp_path / "faults" / "sitecustomize.py").write_text(FAULTS, encoding="utf-8")
    return {"PYTHONPATH": os.pathsep.join(filter(None, [str(tmp_path / "faults"), os.environ.get("PYTHONPATH")]))}


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_folder_is_read_and_the_rest_named(chipx, sheet, tmp_path):
    sheet("电池 资料/A.MD")
    (tmp_path / "in" / "empty.pdf").touch()
    done = chipx("extract", "in", "missing.pdf", "-o", "out", env={"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 1
    assert done.stderr.splitlines() == [
        f"error: in{os.sep}empty.pdf: the file is empty",
        "error: missing.pdf: no such file or folder",
    ]
    assert "1 part written to out from 1 file, 0 values to review, 2 files failed" in done.stdout
    again = json.loads(chipx("extract", "in", "-o", "out", "--format", "json").stdout)
    assert [file["status"] for file in again["files"]] == ["failed", "unchanged"]
    assert again["files"][1]["sets"][0]["part"] == "XY100A"


def test_a_single_bad_file_is_one_line_and_leaves_nothing(chipx, tmp_path):
    (tmp_path / "note.txt").write_text("Lunch is at noon.", encoding="utf-8")
    done = chipx("extract", "note.txt", "-o", "out")
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert "note.txt" in done.stderr and not (tmp_path / "out").exists()


def test_what_was_not_read_is_reported_by_number(chipx, sheet):
    with sheet("a.md").open("a", encoding="utf-8") as file:
        file.write("| Level | V|x | 1 | 2 | 3 | V |\n")
    assert "a.md line 14: a row has 7 cells" in chipx("extract", "in", "-o", "out").stderr


def test_a_faulty_vocabulary_is_one_error(chipx, sheet, tmp_path):
    sheet("a.md")
    sheet("b.md", "XY200A")
    (tmp_path / "words.toml").write_text("[words.nonsense]\nx = ['y']", encoding="utf-8")
    done = chipx("extract", "in", "-o", "out", "--vocabulary", "words.toml")
    assert done.returncode == 2 and done.stderr.startswith("error: words.toml") and done.stderr.count("\n") == 1


def test_a_crash_or_a_bug_costs_only_its_file(chipx, sheet, faults, tmp_path):
    for number, name in enumerate(["a-crash.md", "b-bug.md", "c.md"]):
        sheet(name, f"XY10{number}A")
    done = chipx("extract", "in", "-o", "out", "--jobs", 1, env=faults)
    crash, bug = done.stderr.splitlines()
    assert "a-crash.md: the worker crashed" in crash and "b-bug.md: chipx failed on this file (KeyError" in bug
    assert (done.returncode, [path.stem for path in tmp_path.glob("out/*.json")]) == (1, ["XY102A"])


def test_a_hang_costs_only_its_file(chipx, sheet, faults, tmp_path):
    sheet("a-hang.md")
    sheet("b.md", "XY200A")
    done = chipx("extract", "in", "-o", "out", "--jobs", 1, "--timeout", 5, env=faults)
    assert "a-hang.md: timed out" in done.stderr
    assert (done.returncode, [path.stem for path in tmp_path.glob("out/*.json")]) == (1, ["XY200A"])


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("stop", ["Ctrl-C", "kill"])
def test_after_a_stop_no_worker_lives_on_and_running_again_finishes(chipx, sheet, faults, tmp_path, written, stop):
    for number, name in enumerate(["a.md", "b-hang.md", "c.md"]):
        sheet(name, f"XY10{number}A")
    command = [sys.executable, "-m", "chipx.cli", "extract", "in", "-o", "out", "--jobs", "2"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        env=os.environ | faults,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            until(lambda: (tmp_path / "pid").exists() and list(tmp_path.glob("out/.chipx-pending/[0-9a-f]*")))
            until(lambda: (tmp_path / "out" / ".chipx-state").stat().st_size)
            worker = psutil.Process(int((tmp_path / "pid").read_text(encoding="utf-8")))
            os.killpg(process.pid, signal.SIGINT) if stop == "Ctrl-C" else process.kill()
            _, errors = process.communicate(timeout=60)
        finally:
            process.kill()
    if stop == "Ctrl-C":
        assert (process.returncode, errors.count("\n")) == (130, 1) and "run the same command again" in errors
    until(lambda: not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE)
    again = json.loads(chipx("extract", "in", "-o", "out", "--format", "json").stdout)
    assert [file["status"] for file in again["files"]] == ["unchanged", "read", "read"]
    chipx("extract", "in", "-o", "undisturbed")
    assert written() == written("undisturbed")


CLUSTER = """
import sys
from distributed import LocalCluster
if __name__ == "__main__":
    with LocalCluster(host="127.0.0.1", n_workers=1, threads_per_worker=2, dashboard_address=None) as cluster:
        print(cluster.scheduler_address, flush=True)
        sys.stdin.read()
"""


def test_a_cluster_gives_the_same_bytes_and_outlives_a_crash(chipx, sheet, faults, tmp_path, written):
    need(find_spec("distributed"), "the extra `cluster` is not installed")
    sheet("a-crash.md", "XY900A")
    sheet("b.md")
    sheet("c.md", maker="Borealis")
    (tmp_path / "words.toml").write_text("", encoding="utf-8")
    (tmp_path / "faults" / "cluster.py").write_text(CLUSTER, encoding="utf-8")
    common = ("extract", "in", "--vocabulary", "words.toml")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with subprocess.Popen(
        [sys.executable, "cluster.py"], cwd=tmp_path / "faults", env=os.environ | faults, **pipes
    ) as cluster:
        local = chipx(*common, "-o", "local", env=faults)
        remote = chipx(*common, "-o", "remote", "--scheduler", cluster.stdout.readline().strip())
    assert (remote.returncode, remote.stderr) == (1, local.stderr.replace("local", "remote"))
    assert written("remote") == written("local") and len(written("local")) == 3


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("fault", ["the last worker dies", "the scheduler freezes"])
def test_a_cluster_that_can_no_longer_work_ends_the_run(chipx, sheet, faults, tmp_path, fault):
    need(find_spec("distributed"), "the extra `cluster` is not installed")
    sheet("a.md")
    sheet("b-hang.md", "XY200A")
    with ExitStack() as running:

        def start(*arguments, **options):
            command, env = [sys.executable, "-m", *arguments], os.environ | faults
            process = running.enter_context(subprocess.Popen(command, cwd=tmp_path, env=env, text=True, **options))
            running.callback(process.kill)
            return process

        local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        dask = (*local, "--scheduler-file", "address.json")
        scheduler = start("dask", "scheduler", "--port", "0", *dask, stderr=subprocess.DEVNULL)
        worker = start("dask", "worker", "--no-nanny", "--nthreads", "1", *dask, stderr=subprocess.DEVNULL)
        until(lambda: (tmp_path / "address.json").exists() and (tmp_path / "address.json").stat().st_size)
        address = json.loads((tmp_path / "address.json").read_text(encoding="utf-8"))["address"]
        arguments = ("extract", "in", "-o", "out", "--jobs", "1")
        run = start("chipx.cli", *arguments, "--scheduler", address, "--timeout", "5", stderr=subprocess.PIPE)
        until((tmp_path / "pid").exists)
        worker.kill() if fault == "the last worker dies" else scheduler.send_signal(signal.SIGSTOP)
        _, errors = run.communicate(timeout=60)
    assert (run.returncode, errors.count("\n")) == (2, 1) and "no Dask worker" in errors, errors
    again = json.loads(chipx(*arguments, "--format", "json").stdout)
    assert [file["status"] for file in again["files"]] == ["unchanged", "read"]


def test_a_scheduler_that_does_not_answer_is_one_line(chipx, sheet, tmp_path):
    need(find_spec("distributed"), "the extra `cluster` is not installed")
    sheet("a.md")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        done = chipx("extract", "in", "-o", "out", "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "no Dask scheduler answers" in done.stderr
    assert not (tmp_path / "out").exists()


def test_no_output_replaces_a_datasheet_found_in_a_folder(chipx, sheet, tmp_path):
    first = sheet("a.md")
    arguments = ("extract", first.parent, "-o", tmp_path / "out", "--debug", tmp_path / "pages", "-j", "1")
    chipx(*arguments)
    listing = next((tmp_path / "pages").glob("*-figures.txt"))
    listing.write_bytes(sheet("b.md", "XY200A").read_bytes())
    before = listing.read_bytes()
    done = chipx("extract", first, tmp_path / "pages", *arguments[2:])
    assert (done.returncode, "is also an input" in done.stderr, listing.read_bytes()) == (2, True, before)
