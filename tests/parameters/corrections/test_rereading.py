"""Entries as earlier releases wrote them, on a datasheet that is now read differently."""

from dataclasses import replace

import pytest

from chipx.parameters.corrections import Corrections
from chipx.schema import Evidence, Parameter
from chipx.schema.model import Ledger, Origin, Scope, Section, Source, Unread
from support import entry, protector

WAS = 'was = {min = 1.0, typ = 2.0, max = 3.0, unit = "s"}\n'
BY_KEY = 'key = "overcharge_delay"\n' + WAS
BY_SYMBOL = 'section = "electrical"\nsymbol = "tD"\nconditions = ["Ta=85C"]\n' + WAS
CHANGE = 'typ = "2.5 s"\n'
TIE = 'sha256 = "abababababab"\nmanufacturer = "Fort Nowhere"\n'


def row(*values, **fields):
    low, typ, high = values or (1.0, 2.0, 3.0)
    defaults = {"section": Section.ELECTRICAL, "name": "Delay", "symbol": "tD", "unit": "s"}
    return Parameter(min=low, typ=typ, max=high, **(defaults | fields))


def keyed(*values, **fields):
    return row(*values, key="overcharge_delay", **fields)


def part(*rows, name="XY100", **source):
    made = Source(**({"file": "scan_0042.pdf", "sha256": "ab" * 32, "revision": "B"} | source))
    return replace(protector(name), parameters=rows, source=made, manufacturer="Acme")


@pytest.fixture
def outcome(tmp_path):
    def run(parameter_set, body, name="XY100", tie=TIE, kind="value"):
        path = tmp_path / "c.toml"
        path.write_text(f'[[{kind}]]\npart = "{name}"\n{tie}{body}', encoding="utf-8")
        return Corrections([path]).outcome(parameter_set)

    return run


def changed(result):
    """The positions of the corrected rows. With none, the entry must be reported."""
    found = [n for n, p in enumerate(result.parameter_set.parameters) if p.origin is Origin.OVERRIDE]
    assert bool(found) != bool(result.held_back)
    assert all("c.toml line 1" in message and "not applied" in message for message in result.held_back)
    return found


@pytest.mark.parametrize(
    ("body", "rows", "expected"),
    [
        pytest.param(BY_KEY, [keyed(4.0, 5.0, 6.0), keyed()], [1], id="another row is now first"),
        pytest.param(BY_KEY, [row(4.0, 5.0, 6.0), row()], [1], id="the key is lost"),
        pytest.param(BY_KEY, [keyed(4.0, 5.0, 6.0), row()], [1], id="the key has moved"),
        pytest.param(BY_KEY, [row(), row(symbol="tR")], [], id="the key is lost, and two rows read so"),
        pytest.param(BY_KEY, [keyed(4.0, 5.0, 6.0)], [], id="only another row has the key"),
        pytest.param(BY_KEY, [row(key="overdischarge_delay")], [], id="only a row with another key reads so"),
        pytest.param(BY_KEY, [row(key="recovery_time")], [0], id="the part is of another class"),
        pytest.param(BY_KEY, [keyed(1.0, 2.0, 6.0), keyed(1.0, 2.0, 7.0)], [], id="two rows resemble it"),
        pytest.param(BY_KEY, [keyed(4.0, 5.0, 6.0), keyed(1.0, 2.5, 3.0)], [1], id="the reading is mended"),
        pytest.param(BY_SYMBOL, [row(conditions=("25C",)), row(conditions=("85 °C", "3V"))], [1], id="more conditions"),
        pytest.param(BY_SYMBOL, [row(conditions=("Ta=25C",))], [], id="only other conditions"),
        pytest.param(BY_SYMBOL, [row(symbol="t_D", section=Section.RECOMMENDED)], [0], id="another section"),
        pytest.param(BY_SYMBOL, [row(symbol="tR", conditions=("Ta=85C",))], [], id="another symbol"),
        pytest.param('name = "Delay tD"\n' + WAS, [row(name="Rise", symbol="tR"), row()], [1], id="a symbol gained"),
        pytest.param(BY_SYMBOL, [row(symbol="tR"), row(section=Section.RECOMMENDED)], [], id="only in another table"),
        pytest.param(
            BY_SYMBOL,
            [row(section=Section.RECOMMENDED, conditions=("Ta=85C",)), row(conditions=("Ta=85C", "3V"))],
            [],
            id="moved, and its twin stays",
        ),
        pytest.param(BY_SYMBOL, [], [], id="no row"),
    ],
)
def test_an_entry_reaches_its_row_or_is_reported(outcome, body, rows, expected):
    result = outcome(part(*rows), body + CHANGE)
    assert changed(result) == expected
    assert not any(p.needs_review for p in result.parameter_set.parameters)


@pytest.mark.parametrize(("ledger", "expected"), [(None, [0]), (Ledger(), [])])
def test_a_key_does_not_choose_between_equal_rows_once_the_datasheet_is_read_again(outcome, ledger, expected):
    rows = keyed(conditions=("25C",)), keyed(conditions=("85C",))
    assert changed(outcome(part(*rows, ledger=ledger), BY_KEY + CHANGE)) == expected


def test_a_lone_number_does_not_tell_a_row_that_has_lost_its_key(outcome):
    body = 'key = "overcharge_delay"\nwas = {max = 3.0, unit = "s"}\nconfirm = true'
    assert changed(outcome(part(row(None, None, 3.0)), body)) == []


def test_a_row_that_is_read_a_little_differently_is_corrected_and_flagged(outcome):
    result = outcome(part(keyed(1.0, 2.2, 3.0)), BY_KEY + CHANGE)
    (delay,) = result.parameter_set.parameters
    assert (delay.typ, delay.needs_review) == (2.5, True) and "1 / 2.2 / 3 s" in delay.doubts[0].message


def test_an_entry_that_no_longer_suits_the_rows_new_key_is_reported(outcome):
    body = BY_SYMBOL + 'min = "1 V"\ntyp = "2 V"\nmax = "3 V"'
    assert changed(outcome(part(keyed()), body)) == []


@pytest.mark.parametrize(
    ("old", "new", "parts", "applied"),
    [
        ("scan_0042", "2XY1427", (), True),
        ("DO-201", "XY100", (), True),
        ("XY117-2.8", "XY117-2.85", ("XY117-2.85", "XY117-3.3"), True),
        ("XY117", "XY117-3.3", ("XY117-2.85", "XY117-3.3"), True),
        ("XY1x7", "XY117", ("XY117", "XY127"), True),
        ("XY140-2.5", "XY140C-2.5", ("XY140C-2.5", "XY140D-2.5", "XY140C-5.0"), True),
        ("XY334AI", "XY334", ("XY334", "XY335"), True),
        ("XY100B", "XY100A", (), False),
        ("XY100C", "XY100A", ("XY100A", "XY100B"), False),
    ],
)
def test_an_entry_follows_its_part_to_a_new_name(outcome, old, new, parts, applied):
    assert bool(changed(outcome(part(keyed(), name=new, parts=parts), BY_KEY + CHANGE, old))) is applied


def test_a_renamed_variants_entry_leaves_the_others_alone(outcome):
    other = part(keyed(), name="XY117-3.3", parts=("XY117-2.85", "XY117-3.3"))
    result = outcome(other, BY_KEY + CHANGE, "XY117-2.8")
    assert (result.parameter_set, result.held_back) == (other, ())


@pytest.mark.parametrize(
    ("own", "body"),
    [
        (keyed(scope=Scope(parts=("XY100A",))), BY_KEY + CHANGE),
        (keyed(), BY_KEY + 'min = "-"\ntyp = "-"\nmax = "-"\nset_key = "none"'),
        (keyed(1.0, 2.0, 4.0), BY_KEY + CHANGE),
        (keyed(1.0, 2.0, 4.0), BY_KEY + CHANGE + "family = true"),
        (row(), 'key = "overcharge_delay"\nadd = true\n' + CHANGE),
    ],
)
def test_what_may_be_about_one_variant_is_not_spread_over_a_divided_family(outcome, own, body):
    assert changed(outcome(part(own, name="XY100A", parts=("XY100A", "XY100B")), body)) == []


@pytest.mark.parametrize(
    ("name", "maker", "applied"),
    [("XY100", "Acme Semiconductor", True), ("scan_0042", "", True), ("XY100", "Also", False), ("XY10", "", False)],
)
def test_an_entry_without_a_digest_is_not_lost_either(outcome, name, maker, applied):
    tie = f'revision = "B"\nmanufacturer = "{maker}"\n'
    assert bool(changed(outcome(part(keyed()), BY_KEY + CHANGE, name, tie))) is applied


def test_an_added_row_that_is_now_read_with_other_numbers_is_flagged(outcome):
    read = entry("overcharge_delay", typ=2.0, evidence=Evidence(page=3))
    (delay,) = outcome(part(read), 'key = "overcharge_delay"\nadd = true\n' + CHANGE).parameter_set.parameters
    assert (delay.typ, delay.needs_review) == (2.5, True)


def test_dismissing_a_page_does_not_hide_figures_that_were_found_on_it_since(outcome):
    found = Unread("left over", 4, box=(0, 0, 9, 9), text="Delay 1 2 3 s")
    before = part(unread=(Unread("a picture", 4), found), ledger=Ledger(left_over=3))
    after = outcome(before, 'code = "unread"\nsubject = "page 4"\nreason = "a plot"', kind="waiver").parameter_set
    assert (after.source.unread, after.source.ledger.left_over) == ((found,), 3)
