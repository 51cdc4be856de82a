"""The manual's examples run as printed. The blocks of a page run in order, in a folder that holds examples/."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from in_process import run

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
# A block is passed over if it installs or runs the project's own tools, or needs a cluster or the benchmarks' data.
NEEDS_MORE = re.compile(r"pip install|pytest|\.ci/run|--scheduler|\.\./shared|benchmarks/|scripts/")
# These say no with status 1.
MAY_REFUSE = re.compile(r"--fail-on|chipx (qualify|verify)")


def examples(page):
    for indent, language, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        code = re.sub(f"^{indent}", "", code, flags=re.MULTILINE)
        if (language in ("sh", "python") or code.startswith("chipx ")) and not NEEDS_MORE.search(code):
            yield language, code


def run_line(line, monkeypatch):
    words = shlex.split(re.sub(r"(^|\s)#.*", "", line))
    with monkeypatch.context() as settings:
        while words and re.fullmatch(r"[A-Z_]+=.*", words[0]):
            settings.setenv(*words.pop(0).split("=", 1))
        if words[:1] == ["chipx"]:
            done = run(*(name for word in words[1:] for name in (sorted(Path().glob(word)) if "*" in word else [word])))
            assert done.status <= bool(MAY_REFUSE.search(line)), (line, done.stderr)
        elif words:
            subprocess.run(line, shell=True, check=True)


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for language, code in examples(page):
        if language == "python":
            exec(compile(code, page.name, "exec"), {"__name__": "__main__"})
        else:
            for line in code.replace("\\\n", " ").splitlines():
                run_line(line, monkeypatch)
