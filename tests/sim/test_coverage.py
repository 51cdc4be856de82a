"""Every section of a description is tested or listed, from the text to the exit status."""

import json

import pytest

from chipx.compare import check
from chipx.extract import extract
from chipx.sim import verify
from chipx.sim.verification.coverage import summaries, uncovered

SHEET = """\
# XY730 3-cell lithium battery protection IC

## Electrical characteristics

| Parameter | Symbol | Conditions | Min | Typ | Max | Unit |
|---|---|---|---|---|---|---|
| Overcharge detection voltage | VCU | | 4.225 | 4.25 | 4.275 | V |
| Overcharge delay | tCU | | 0.7 | 1 | 1.3 | s |
| Overdischarge detection voltage | VDL | | 2.62 | 2.7 | 2.78 | V |
| Overdischarge delay | tDL | | 70 | 100 | 130 | ms |
| Balancing threshold | VBAL | | 4.13 | 4.16 | 4.19 | V |
| Open-wire detection delay | tOW | | 1.5 | 2 | 2.5 | s |
| Resistance between VM and VDD | RVMD | VDD = 3.7 V | 100 | 300 | 900 | kΩ |
| Resistance between VM and VSS | RVMS | VDD = 1.8 V | 10 | 20 | 40 | kΩ |

## Functional description

### 1. Normal status

While every cell lies between VDL and VCU, the chip keeps its two N-channel FETs turned on.

### 2. Overcharge

When a cell voltage is above VCU for tCU, CO goes low and the charge FET turns off.

### 3. Short circuit

When the VM voltage is above the short circuit voltage (VSHORT), the discharge FET turns off.

### 4. Cell balancing

When a cell voltage is higher than VBAL, the chip turns on the bleed across that cell.

### 5. Open wire

If a tap comes off for the open wire delay tOW, the chip enters this state and turns off both FETs.

### 6. Temperature protection

An NTC thermistor lies against the cells. When its temperature is above 52 °C, the charge FET turns off.

### 7. Cascading

Two chips can be joined through their control inputs, so as to serve a stack of six cells.

## Typical application

Place the filter capacitors close to the chip, and keep the sense lines short and apart.
"""


@pytest.fixture
def sheet(tmp_path):
    (tmp_path / "xy730.md").write_text(SHEET, encoding="utf-8")
    return extract(tmp_path / "xy730.md")[0]


def test_each_section_is_tested_or_listed(sheet):
    results = verify(sheet)
    assert len(sheet.passages) == 7
    assert [(found.heading, found.reason[:22]) for found in uncovered(sheet, results)] == [
        ("3. Short circuit", "no table gives the sho"),
        ("6. Temperature protection", "the model has it from "),
        ("7. Cascading", "no claim was read from"),
    ]
    assert {summary.protection: summary.standing for summary in summaries(sheet, results)} == {
        "overcharge": "verified",
        "overdischarge": "not_tested",
        "short_circuit": "not_tested",
        "charge_overtemperature": "not_tested",
        "open_wire": "verified",
        "balancing": "verified",
    }


def test_a_described_protection_that_was_not_tested_is_no_success(chipx, sheet, tmp_path):
    done = chipx("verify", "xy730.md", "--format", "json")
    report = json.loads(done.stdout)
    assert done.returncode == 1 and "fail" not in {result["status"] for result in report["results"]}
    assert {"part": "XY730", "heading": "7. Cascading", "location": "line 42"}.items() <= report["uncovered"][
        -1
    ].items()
    assert chipx("verify", "xy730.md").stdout.splitlines()[1].split() == ["overcharge", "verified"]
    before, _, rest = SHEET.partition("### 3.")
    (tmp_path / "xy730.md").write_text(before + rest[rest.index("### 4.") :], encoding="utf-8")
    assert chipx("verify", "xy730.md").returncode == 0


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("", "", "tested_in_wrong_state"),
        (
            "### 4.",
            "The chip sleeps once VM is above 1.4 V (short circuit detection voltage). "
            "It wakes when VM falls to 1.1 V (short circuit detection voltage).\n\n### 4.",
            "prose_contradicts_prose",
        ),
        (
            "| Open-wire",
            "| Supply (without power-down) |||||||\n| Sleep current | IPD ||| 1 || uA |\n| Open-wire",
            "denied_function",
        ),
    ],
)
def test_check_finds_it_and_asks_the_maker(chipx, tmp_path, old, new, code):
    (tmp_path / "xy730.md").write_text(SHEET.replace(old, new) if old else SHEET, encoding="utf-8")
    assert code in {finding.code for finding in check(extract(tmp_path / "xy730.md")[0])}
    letter = chipx("check", "xy730.md", "--questions").stdout
    assert "\n1. " in letter and ': "100 | 300 | 900 | kΩ"' in letter
    assert ': "When the VM voltage is above' in letter
    assert "请问" in chipx("check", "xy730.md", "--questions", "--lang", "zh", "--format", "markdown").stdout
