"""Running a command without a new process, for tests that run many."""

import io
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

from chipx.cli import app


@dataclass(frozen=True)
class Done:
    status: int
    stdout: str
    stderr: str


def run(*arguments, encoding="utf-8"):
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding) for _ in range(2))
    with redirect_stdout(out), redirect_stderr(err):
        try:
            app.run([*map(str, arguments)])
        except SystemExit as leaving:
            status = leaving.code
    done = Done(status, *(stream.buffer.getvalue().decode(encoding, "replace") for stream in (out, err)))
    assert "internal error" not in done.stderr, (arguments, done.stderr)
    return done
