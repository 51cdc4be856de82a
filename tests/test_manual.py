"""The manual's examples run as printed. The blocks of a page run in order, in a folder that holds examples/.

A `text` block is an excerpt of what the command before it prints, with `...` for lines left out.
"""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from in_process import run

from chipx.schema.device_classes import device_classes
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
        if (language in ("sh", "python", "text") or code.startswith("chipx ")) and not NEEDS_MORE.search(code):
            yield language, code


def run_line(line, monkeypatch):
    words = shlex.split(re.sub(r"(^|\s)#.*", "", line))
    with monkeypatch.context() as settings:
        while words and re.fullmatch(r"[A-Z_]+=.*", words[0]):
            settings.setenv(*words.pop(0).split("=", 1))
        if words[:1] == ["chipx"]:
            done = run(*(name for word in words[1:] for name in (sorted(Path().glob(word)) if "*" in word else [word])))
            assert done.status <= bool(MAY_REFUSE.search(line)), (line, done.stderr)
            return done.stdout
        return subprocess.run(line, shell=True, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def is_excerpt(shown, printed):
    """Whether each stretch stands in the output, in order, however the terminal wraps it."""
    stretches = (re.escape(" ".join(stretch.split())) for stretch in re.split(r"(?m)^\.\.\.$", shown))
    return re.search(".*".join(stretches), " ".join(printed.split())) is not None


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    printed = ""
    for language, code in examples(page):
        if language == "text":
            assert is_excerpt(code, printed), printed
        elif language == "python":
            exec(compile(code, page.name, "exec"), {"__name__": "__main__"})
        else:
            for line in code.replace("\\\n", " ").splitlines():
                printed = run_line(line, monkeypatch)


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            titles = re.findall(r"(?m)^#+ (.+)", prose(target))
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles], file


def test_the_table_of_classes_is_that_of_the_data_files():
    rows = re.findall(r"(?m)^\| `(\w+)` \|(.+)\|(.+)\|$", prose(ROOT / "docs" / "vocabulary.md"))
    assert {name for name, _, _ in rows} == set(device_classes())
    for name, *cells in rows:
        device = device_classes()[name]
        limits, features = (set(re.findall(r"`(\w+)`", cell)) for cell in cells)
        assert features | {"automotive"} == set(device.attributes)
        main = set(device.compare.deciding)
        assert limits <= main if "such as" in cells[0] else limits == main
