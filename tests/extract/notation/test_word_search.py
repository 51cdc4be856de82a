import pytest

from chipx.extract.notation.vocabulary import Words

WORDS = Words(
    {
        "short": ["on", "0V", "25", "+in"],
        "long": ["output", "(note)", "输出"],
        "longer": ["output current", "输出电流"],
    }
)


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        ("Output Current, output on", ("longer", "long", "short")),
        ("输出电流和输出", ("longer", "long")),
        ("(note) +in", ("long", "short")),
        ("at 0 V and 25", ("short", "short")),
        ("only 10 V and 125", ()),
    ],
)
def test_of_words_that_begin_alike_the_longest_is_found(text, groups):
    assert WORDS.found(text) == groups


def test_an_empty_list_finds_nothing():
    assert Words({"none": []}).found("output") == ()
