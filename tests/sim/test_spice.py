import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from pytest import approx

from chipx.sim import Cell, Charger, Load, Scenario, Step
from chipx.sim.chip import read_design
from chipx.sim.engine import run
from chipx.sim.spice import subcircuit
from ngspice import Case, cases, run_ngspice, worst_time_error
from support import need, protector


@pytest.fixture
def ngspice():
    need(shutil.which("ngspice"), "ngspice is not installed")


def error(parameter_set, case, corner="typ", exported=None):
    events = run(read_design(parameter_set).at(corner), case.scenario).events
    assert sum(event.is_trip for event in events) >= 1
    return worst_time_error(events, run_ngspice(exported or parameter_set, case, corner), case.scenario)


def test_the_core_parts_have_the_same_events_in_ngspice(ngspice, core_parts):
    assert len(core_parts) == 6
    for parameter_set in core_parts.values():
        for case in cases(read_design(parameter_set).at("typ")):
            assert error(parameter_set, case) < 0.02, (parameter_set.part, case.scenario.name)


@pytest.mark.parametrize("corner", ["min", "max"])
def test_the_corners_agree(ngspice, part, corner):
    assert max(error(part(), case, corner) for case in cases(read_design(part()).at(corner))) < 0.02


def test_heat_and_charge_overcurrent_agree(ngspice, part):
    hot = Scenario(name="hot", steps=(Step(1, Load(2.9)),), duration=14)
    charge = Scenario(name="charge", steps=(Step(0.01, charger=Charger(5, 3)), Step(0.03, Load(0.1))), duration=0.04)
    assert error(part(), Case(hot, 5e-3)) < 0.02
    assert error(part(), Case(charge, 4e-5)) < 0.02


def test_a_flat_cell_is_charged_until_overdischarge_ends(ngspice, part):
    flat = Scenario(
        name="flat", steps=(Step(1, charger=Charger(4.2, 0.2)),), cell=Cell(voltage=0.1, capacity=0.005), duration=5
    )
    ours, theirs = run(read_design(part()).at("typ"), flat).events[-1], run_ngspice(part(), Case(flat, 1e-3))[-1]
    assert (theirs.state, theirs.entered, theirs.time) == (ours.state, False, approx(ours.time, rel=0.002))


def test_the_check_sees_a_delay_that_is_a_tenth_off(ngspice, part):
    overcurrent = cases(read_design(part()).at("typ"))[2]
    assert error(part(), overcurrent, exported=part(discharge_overcurrent_delay=(0.007, 0.011, 0.013))) > 0.02


@pytest.mark.parametrize("mode", ["", "ltpsa"])
def test_the_gate_pins_drive_ordinary_switches_and_take_parameters(ngspice, tmp_path, mode):
    (tmp_path / "xy.lib").write_text(subcircuit(protector()), encoding="ascii")
    (tmp_path / ".spiceinit").write_text(f"set ngbehavior={mode}\n" if mode else "", encoding="ascii")
    (tmp_path / "pack.cir").write_text(
        """* a pack with external FETs
.include xy.lib
Vcell vdd 0 3.7
X1 vdd 0 vm co do XY100A params: oc1_td=0.004
Sdis 0 mid do 0 fet
Schg mid vm co vm fet
Ddis 0 mid body
Dchg vm mid body
Vload on 0 PWL(0 0 1m 0 1.001m 3 8m 3 8.001m 0)
Sload vdd vm on 0 load
.model fet SW(Vt=1.5 Vh=0.2 Ron=0.025 Roff=1e9)
.model load SW(Vt=1.5 Vh=0.2 Ron=0.8 Roff=1e9)
.model body D
.tran 10u 10m 0 10u
.meas tran off WHEN v(do)=1.85 FALL=1
.meas tran back WHEN v(do)=1.85 RISE=1
.end
""",
        encoding="ascii",
    )
    done = subprocess.run(["ngspice", "-b", "pack.cir"], cwd=tmp_path, capture_output=True, text=True, timeout=60)
    times = dict(re.findall(r"^(off|back)\s*=\s*(\S+)", done.stdout, re.MULTILINE))
    assert {name: float(time) for name, time in times.items()} == approx({"off": 0.005, "back": 0.008}, rel=0.01)


def test_names_stay_text_and_only_common_elements_are_used(part):
    text = subcircuit(replace(part(), part="XY\n.control\n保护 3"))
    assert text.isascii() and ".subckt XY_control_3 vdd vss vm params:" in text
    assert {line.split()[0] if line[0] == "." else line[0] for line in text.splitlines()} <= {
        *"*+RCVB",
        ".subckt",
        ".ends",
    }


def test_the_corner_sets_the_values_and_stand_ins_are_stated():
    text = subcircuit(protector(), "min", 0.02)
    assert "ov_det=4.25 " in text and "r_on=0.02" in text
    assert "no minimum for the operating current" in text
