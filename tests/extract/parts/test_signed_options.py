"""An option table that lists by their size the levels which the characteristics give as negative."""

from pytest import approx

from chipx.extract.pipeline import extract_bytes

SHEET = """# XY7700 3 to 5 Series Lithium-Ion Battery Protector

It protects against overcharge, overdischarge and overcurrent.

## Device Configuration

| Part Number | OV Threshold (mV) | UV Threshold (mV) | OW Current (nA) | OCD1 Threshold (mV) |
|---|---|---|---|---|
| XY770001 | 4200 | 2600 | 0 (disable) | 15 |
| XY770002 | 4250 | 2700 | 100 | 80 |

## Electrical Characteristics

| Symbol | Parameter | Conditions | Min | Typ | Max | Unit |
|---|---|---|---|---|---|---|
| ICC | Supply current | VDD = 12 V | | 6 | 9 | µA |
| tOV | Overvoltage detection delay time | | 0.8 | 1 | 1.4 | s |
| tUV | Undervoltage detection delay time | | 0.8 | 1 | 1.5 | s |
| VOV | Overvoltage detection threshold | | 3000 | | 4575 | mV |
| VUV | Undervoltage detection threshold | | 1200 | | 3000 | mV |
| VCCAL | OCD1 detection accuracy at lower thresholds | VOCD1 > -20 mV | -30 | | 30 | % |
| VCCAH | OCD1 detection accuracy | VOCD1 ≤ -20 mV | -20 | | 20 | % |
"""


def test_each_part_gets_the_accuracy_of_its_band():
    rows = [part.get("discharge_overcurrent_voltage") for part in extract_bytes(SHEET.encode(), "xy7700.md")]
    assert [row.values for row in rows] == [approx((0.0105, 0.015, 0.0195)), approx((0.064, 0.08, 0.096))]
    assert not any(row.needs_review for row in rows)


def test_the_span_over_which_a_threshold_can_be_ordered_is_no_tolerance():
    rows = [part.get("overcharge_detect_voltage") for part in extract_bytes(SHEET.encode(), "xy7700.md")]
    assert [row.values for row in rows] == [(None, 4.2, None), (None, 4.25, None)]
