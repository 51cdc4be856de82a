import pytest
from specimens import specimen

from chipx.extract.meaning.order import best_first
from chipx.schema.device_classes import device_class
from chipx.schema.evidence import Evidence
from chipx.schema.model import Parameter, Section


@pytest.mark.parametrize(
    ("printed", "first"),
    [
        ([(1, 0.8), (3, 0.3), (3, 0.8)], (3, 0.3)),
        ([(1, 0.9), (3, 0.3), (3, 0.8)], (1, 0.9)),
        ([(2, 0.8), (3, 0.8)], (2, 0.8)),
    ],
)
def test_a_summary_that_the_full_table_repeats_does_not_come_first(printed, first):
    rows = [
        Parameter(key="forward_voltage", section=Section.ELECTRICAL, name="VF", max=volts, evidence=Evidence(page))
        for page, volts in printed
    ]
    best = best_first(rows, device_class("diode"))[0]
    assert (best.evidence.page, best.max) == first


def test_a_figure_listed_by_its_symbol_alone_comes_after_the_named_row():
    found = specimen("diode", ("|Forward voltage¦", "|VF|VF|||0.7||V|\n|Forward voltage¦"))
    assert found.get("forward_voltage").max == 0.68


def test_a_bare_threshold_takes_its_meaning_from_its_group():
    old = "|Undervoltage lockout¦欠压锁定阈值|VUVLO|"
    found = specimen("switching_regulator", (old, "|Undervoltage lockout section|||||||\n|Upper threshold|VUP|"))
    assert found.get("undervoltage_lockout_voltage").typ == 3.8


def test_a_transistor_with_resistors_is_rated_by_its_supply_and_output():
    found = specimen(
        "bipolar_transistor",
        ("Collector-emitter voltage¦集电极-发射极电压|VCEO", "Supply voltage|VCC"),
        ("Collector current¦集电极电流|IC", "Output current|IO"),
    )
    assert (found.get("collector_emitter_voltage").max, found.get("collector_current").max) == (44, 0.6)
