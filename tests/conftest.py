import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from chipx.schema.inputs import one_command
from support import need

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_user_settings(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path_factory.getbasetemp() / "state"))
    for name in [name for name in os.environ if name.startswith("CHIPX_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("CHIPX_STRICT", "1")
    monkeypatch.setenv("CHIPX_CACHE", "off")


@pytest.fixture(autouse=True)
def no_earlier_inputs():
    with one_command():
        yield


@pytest.fixture(scope="session")
def bench():
    """The folder of real datasheets, which is not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "bench"
    need(folder.is_dir(), "the benchmark datasheets (../shared/bench) are absent")
    return folder


@pytest.fixture
def chipx(tmp_path):
    """Run the real command in a scratch folder, 80 columns wide."""

    def run(*arguments, env=None):
        done = subprocess.run(
            [sys.executable, "-m", "chipx.cli", *map(str, arguments)],
            cwd=tmp_path,
            env={**os.environ, "COLUMNS": "80", "PYTHONIOENCODING": "utf-8", **(env or {})},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
        assert "Traceback" not in done.stderr and "internal error" not in done.stderr, done.stderr
        return done

    return run
