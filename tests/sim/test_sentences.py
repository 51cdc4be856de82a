import re
from pathlib import Path
from string import Formatter

import chipx.sim
from chipx.export.timing import timing_html
from chipx.schema.files import read_toml
from chipx.sim import load_scenario, monte_carlo, simulate, verify
from chipx.sim.behaviour import differing_scenarios

ENGLISH = re.compile(r"\b[a-z]{3,} [a-z]{2,}")


def test_both_languages_take_the_same_values():
    for table in read_toml(Path(chipx.sim.__file__).with_name("sentences.toml")).values():
        for name, texts in table.items():
            english, chinese = ({field for _, field, _, _ in Formatter().parse(text) if field} for text in texts)
            assert english == chinese, name


def test_no_line_stays_english_in_chinese(part):
    chip, scenario = part(overcharge_release_voltage=(4.35, 4.4, None)), load_scenario("overcurrent", "zh")
    results, run = verify(chip, language="zh"), simulate(chip, scenario, "max", language="zh")
    lines = [line for r in results for line in (r.claim, r.expected, r.observed, r.location, *r.notes, *r.taken_over)]
    lines += [*run.assumptions, *monte_carlo(chip, scenario, 2, language="zh").assumptions]
    lines += re.findall(r">([^<{]+)<", timing_html([run]))
    for difference in differing_scenarios(
        [part(), part(overcharge_delay=(4, 5, 6), short_circuit_delay=None)], None, "zh"
    ):
        lines += [difference.description, *(outcome.summary for outcome in difference.outcomes)]
    assert [line for line in lines if ENGLISH.search(line)] == []
    assert [r.status for r in results] == [r.status for r in verify(chip)]
