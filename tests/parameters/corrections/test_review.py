"""Like doubts are told once."""

from chipx.parameters.corrections.review import Kind, review, tell_once
from chipx.schema.model import DoubtCode, Parameter, Section, doubted
from support import protector


def told(code, count, parts):
    rows = [
        doubted(Parameter(section=Section.ELECTRICAL, name=f"Current {n}", typ=n, unit="A"), code, "odd")
        for n in range(count)
    ]
    sets = [protector(part, rows, {"source": protector().source}) for part in parts]
    everything = tell_once([(one, review(one)) for one in sets])
    return [[one for one in own if one.item.kind is Kind.VALUE] for own in everything]


def test_a_doubt_that_a_family_shares_is_told_for_its_first_part():
    first, second = told(DoubtCode.UNREADABLE, 2, ["XY1", "XY2"])
    assert [one.also_for for one in first] == [["XY2"], ["XY2"]] and not second


def test_whether_a_row_is_a_parts_own_is_asked_of_each():
    assert [len(own) for own in told(DoubtCode.MAY_NOT_APPLY, 2, ["XY1", "XY2"])] == [2, 2]


def test_of_many_like_doubts_three_are_told_and_the_rest_counted():
    (own,) = told(DoubtCode.UNREADABLE, 500, ["XY1"])
    assert [len(one.alike) for one in own] == [0, 0, 497]
