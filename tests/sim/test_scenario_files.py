import pytest
from pytest import approx

from chipx.schema.errors import ChipxError
from chipx.sim import Charger, Load, Step
from chipx.sim.scenarios import load_scenario
from support import ROOT


@pytest.fixture
def read(tmp_path):
    def write_and_read(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return load_scenario(tmp_path / name)

    return write_and_read


def test_the_example_scenario():
    scenario = load_scenario(ROOT / "examples" / "scenario.toml")
    assert (scenario.duration, scenario.cell.capacity, scenario.cell.resistance) == (0.6, 0.8, 0.09)
    assert scenario.steps[3] == Step(0.2, Load(resistance=0.7), ambient=35)
    assert scenario.steps[-1] == Step(0.45, None, Charger(4.2, 0.5), ambient=35)


def test_a_step_keeps_what_it_does_not_name(read):
    text = 'duration = "2 h"\r\n[[step]]\r\nat = 0\r\nload = 1\r\n[[step]]\r\nat = "5 min"\r\nambient = 60\r\n'
    scenario = read("a.toml", text, "utf-16")
    assert (scenario.duration, scenario.steps) == (7200, (Step(0, Load(1)), Step(300, Load(1), ambient=60)))


def test_a_scenario_can_give_a_profile_its_cell(read):
    read("load.csv", "t (s),I (A)\n0,1\n2,0\n")
    scenario = read("a.toml", 'profile = "load.csv"\n[cell]\ncurve = [[100, 3.6], [0, 2.5]]\nvoltage = 3.3')
    assert (scenario.steps, scenario.cell.curve) == ((Step(0, Load(1)), Step(2)), ((0, 2.5), (1, 3.6)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 2", "newer chipx"),
        ("[[step]]\nat = 0", "duration: is missing"),
        ("duration = nan\n[[step]]\nat = 0", "duration: nan is not a value"),
        ('duration = "5 m"\n[[step]]\nat = 0', "minutes or milliseconds"),
        ("duration = 1\n[step]\nat = 0", "two brackets"),
        ("duration = 1\n[[step]]\nat = 0\nlaod = 1", "step 1: unknown entry 'laod'"),
        ('duration = 1\n[[step]]\nat = 0\nload = "2 V"', "step 1: load: '2 V' is not a load"),
        ("duration = 1\n[[step]]\nat = 0.5\n[[step]]\nat = 0.1", "step 2: at: 0.1 is before the previous"),
        ("duration = 1\n[[step]]\nat = 3", "step 1: at: 3 is not before"),
        ("duration = 1\n[[step]]\nat = 0\ncharger = { voltage = 5 }", "step 1: charger: current: is missing"),
        ("duration = 1\nstep = []\n[cell]\nvoltage = 3700", "cell: voltage: 3700 is not from 0 V to 6 V"),
        ("duration = 1\nstep = []\n[cell]\ncurve = [[0, 3], [1, 4]]", "in percent"),
    ],
)
def test_a_bad_scenario_names_the_entry(read, text, message):
    with pytest.raises(ChipxError, match=r"bad\.toml: ") as error:
        read("bad.toml", text)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("time (ms),current (mA)\n0,250\n1.5,1250.5\n4,-100\n", "utf-8-sig"),
        (
            "Motor test;;\r\n\r\nZeit [ms];U [V];Strom [A]\r\n0;3,9;0,25\r\n1,5;3,8;1,2505\r\n4;3,9;-0,1\r\n;;\r\n",
            "cp1252",
        ),
        ("sep=;\nTIME_MS;CURRENT_MA\n10;250\n11,5;1.250,5\n14;\u2212100\n", "utf-8"),
        ("时间（毫秒）\t电流（毫安）\n0\t250\n1.5\t1250.5\n4\t-100\n", "gbk"),
        ('Current,Time\nmA,us\n250,0\n"1,250.5",1500\n-100,4000\n', "utf-16"),
        ("t,i\n0 ms,250 mA\n1.5 ms,1.2505 A\n4 ms,-100 mA\n", "utf-8"),
        ("time,current/A\n09:00:00,0.25\n09:00:00.0015,1.2505\n09:00:00.004,-1e-1\n", "utf-8"),
        ("timeMs|Current milliamps\n0|250\n1.5|1250.5\n4|-100\n", "utf-8"),
        ("0,0.25\n0.0015,1.2505\n0.004,-0.1", "utf-8"),
    ],
)
def test_a_profile_reads_the_same_however_it_was_saved(read, text, encoding):
    scenario = read("p.csv", text, encoding)
    assert [step.time for step in scenario.steps] == approx([0, 0.0015, 0.004])
    assert [step[1:3] for step in scenario.steps] == [(Load(0.25), None), (Load(1.2505), None), (None, Charger(5, 0.1))]
    assert scenario.duration == approx(0.0065)


def test_a_unit_that_the_profile_lacks_is_a_stated_assumption(read):
    assert "taken as amperes" in " ".join(read("p.csv", "time (s),current\n0,1\n1,2\n").assumptions)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no columns of time and current"),
        ("time,current\n", "line 1: no rows"),
        ("time,current\n0,1\n", "two different times"),
        ("time,current\n0,1\n1,high\n", "line 3: 'high' is not a number"),
        ("time,current\n0,1\n1,1.2.3\n", "line 3: '1.2.3' is not a number"),
        ("time,current\n0,1\n1,\n", "line 3: the time or the current is missing"),
        ("time,current\n2,1\n1,1\n", "line 3: the time goes back"),
        ("time,current\n0,1\n0,5,2,5\n", "line 3: more cells than columns"),
        ("time;current\n0;1,250\n1;2\n", "line 2: '1,250' could hold a decimal mark or a thousands mark"),
        ("time;current\n0;1.250\n1;2\n", "line 2: '1.250' could hold a decimal mark or a thousands mark"),
        ("time,current\n#N/A,1\n1,2\n", "line 2: '#N/A' is not a number"),
        ("time,current (mV)\n0,1\n1,2\n", "line 1: 'current (mV)' has no unit that chipx knows"),
        ("time,current 1 (A),current 2 (A)\n0,1,1\n1,2,2\n", "could each be meant"),
    ],
)
def test_a_bad_profile_names_the_line(read, text, message):
    with pytest.raises(ChipxError, match=r"p\.csv: ") as error:
        read("p.csv", text)
    assert message in str(error.value)
