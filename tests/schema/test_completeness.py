import pytest

from chipx.schema.completeness import completeness, is_complete
from chipx.schema.model import Ledger, Source, Unread


def source(ledger=None, *unread):
    return Source(file="xy100.pdf", sha256="0" * 64, ledger=ledger, unread=unread)


@pytest.mark.parametrize(
    ("made", "english", "chinese"),
    [
        (source(Ledger(read=40)), "Nothing left over: 40 values read", "无遗漏：已读取 40 个"),
        (
            source(Ledger(read=40, left_over=3), Unread("r", 5), Unread("r", 2), Unread("s", 5)),
            "Incomplete: 40 values read, 3 more left unread (pages 2, 5).",
            "另有 3 个未读取（第 2、5 页）",
        ),
        (source(None, Unread("r", line=7)), "Incomplete: 1 place could not be read (line 7).", "（第 7 行）"),
        (source(), "Completeness unknown", "完整性未知"),
    ],
)
def test_the_sentence_says_what_was_read_and_where_the_rest_is(made, english, chinese):
    assert english in completeness(made)
    assert chinese in completeness(made, "zh")
    assert is_complete(made) == english.startswith("Nothing")
