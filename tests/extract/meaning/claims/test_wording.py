"""One behaviour in many wordings, from a datasheet's text to what is compared and verified."""

from dataclasses import replace

import pytest

from chipx.extract.document import Location, Paragraph
from chipx.extract.meaning.claims import claims_for, scan_prose
from chipx.sim import verify
from chipx.sim.conduct import conduct
from support import protector

SYMBOLS = {
    "overcharge_detect_voltage": "VCU",
    "overcharge_release_voltage": "VCR",
    "overcharge_delay": "tCU",
    "overcharge_release_delay": "tCR",
    "overdischarge_detect_voltage": "VDL",
    "overdischarge_release_voltage": "VDR",
    "overdischarge_delay": "tDL",
    "discharge_overcurrent_voltage": "VDIP",
    "discharge_overcurrent_delay": "tDIP",
    "discharge_overcurrent_release_delay": "tDIPR",
}


def described(text, extra=()):
    """A part whose datasheet has these paragraphs, parted by `|`. One that begins with `#` is a heading."""
    delays = dict.fromkeys(("overcharge_release_delay", "discharge_overcurrent_release_delay"), (0.012, 0.016, 0.02))
    part = protector(extra=extra, **delays)
    rows = tuple(replace(row, symbol=SYMBOLS.get(row.key)) for row in part.parameters)
    blocks = [text]
    if isinstance(text, str):
        texts = enumerate(text.split("|"), 1)
        blocks = [Paragraph(t.lstrip("#"), Location(line=n), heading=t.startswith("#")) for n, t in texts]
    return replace(part, parameters=rows, claims=claims_for(scan_prose(blocks), part.part, rows)[0])


CONDUCT = {
    ("zero_volt_charging", "inhibited"): """
        #0 V charging|0 V battery charging: unavailable.
        #0 V charging|0 V battery charging is not available.
        #0 V charging|This function is not available.
        #0 V charging|Not supported.
        #Features|- No 0 V charging
        #Features|- 0 V charging: no
        The XY100 does not support 0 V battery charging.
        0 V charging isn't possible.
        Zero-volt charging is disabled.
        The 0 V charge inhibit function is available.
        It has neither power-down nor 0 V charging.
        #0 V charging|A cell at 0 V cannot be charged.
        The chip will not charge a cell that has fallen to 0 V.
        Charging of a 0 V battery is prohibited.
        A fully discharged cell can not be recharged.
        #0V 充电|不支持 0V 电池充电。
        #0V 充电|本芯片禁止向 0V 电池充电。
        #0V 充电|0V 电池充电功能：不可用。
        #0V 充电|0V 电池充电功能：无。
        #0V 充电|本产品不支持此功能。
        本芯片无 0V 充电功能。
        本芯片不具备向0V电池充电的功能。
        不能对 0V 电池进行充电。
        电池电压为 0V 时无法充电。
        #0V 充电|该芯片不能给电压为 0V 的电池充电。
        不允許向 0V 電池充電。""",
    ("zero_volt_charging", "allowed"): """
        #0 V charging|0 V battery charging: available.
        0 V charging is not inhibited.
        The XY100 supports 0 V charging.
        A cell at 0 V can be charged.
        #Features|- No power-down, 0 V charging available
        #Features|- 0 V charging available, power-down not available
        允许向 0V 电池充电。
        本芯片可以对 0V 电池进行充电。
        0V 电池充电功能：支持。
        本芯片无 0V 充电禁止功能。""",
    ("zero_volt_charging", "optional"): """
        #Features|- 0 V charging: enabled, inhibited
        #Features|- 0 V charging available / unavailable
        #特点|- 允许或禁止向 0V 电池充电""",
    ("zero_volt_charging", None): """
        #0 V charging|The chip is in no way meant for this.
        Ask the cell's maker whether 0 V charging is allowed.
        Some makers do not recommend charging a flat cell.
        Charge overcurrent is not detected during 0 V charging.""",
    ("power_down", "no"): """
        #Power-down|Power-down function: not available.
        The XY100 has no power-down mode.
        The chip never enters sleep mode.
        In overdischarge the chip does not power down.
        #Features|- Without power-down function
        本芯片无休眠功能。
        过放后芯片不会进入休眠状态。
        休眠功能：不支持。""",
    ("power_down", "yes"): """
        Power-down function: available.
        After overdischarge the chip enters power-down mode.
        In overdischarge the chip powers down.
        过放后芯片进入休眠状态。
        本芯片具有休眠功能。""",
    ("power_down", None): """
        The current sink is not active in power-down mode.
        休眠状态下不检测过流。""",
    ("overdischarge_recovery", "by_itself"): """
        Overdischarge is released by itself, without a charger, when the cell voltage rises above VDR.
        #Overdischarge|The chip recovers automatically once the cell voltage is above VDR.
        #Overdischarge|Overdischarge ends when the cell voltage rises above VDR; no charger is needed.
        #Overdischarge|Even without a charger, the chip recovers when the cell voltage exceeds VDR.
        #Overdischarge|The chip does not need a charger to recover.
        Overdischarge is released when the cell voltage exceeds VDR, whether or not a charger is connected.
        #Features|- Auto wake-up
        Overdischarge ends without the need for a charger when the cell voltage rises above VDR.
        #过放保护|电池电压回升到 VDR 以上时，无需连接充电器，过放状态自动解除。
        #过放保护|当电池电压高于 VDR 时，芯片自行恢复。
        #特点|- 过放自恢复功能""",
    ("overdischarge_recovery", "charger"): """
        Overdischarge is released only when a charger is connected and the cell voltage rises above VDR.
        #Overdischarge|The chip recovers automatically when a charger is connected and the cell voltage is above VDR.
        #Overdischarge|The chip cannot recover without a charger.
        #Overdischarge|The chip does not recover by itself.
        #Overdischarge|Overdischarge is not released until a charger is connected.
        #Overdischarge|The discharge FET stays off until a charger is connected and the cell voltage exceeds VDR.
        #Overdischarge|A charger is required to release overdischarge.
        #Overdischarge|Overdischarge is released when the cell voltage rises above VDR.|A charger must be connected.
        #Overdischarge|Overdischarge is released only with a charger, when the cell voltage rises above VDR.
        #Features|- Overdischarge self-recovery: not available
        #过放保护|只有连接充电器且电池电压高于 VDR 时，过放状态才能解除。
        #过放保护|过放后不能自动恢复，必须连接充电器。
        #过放保护|不接充电器则无法解除过放状态。
        #过放保护|过放保护需要充电器激活。
        #特点|- 无过放自恢复功能""",
    ("overcurrent_release", "load_removed"): """
        Discharge overcurrent is released when the load is removed.
        #Discharge overcurrent|The chip recovers automatically once the load has been disconnected.
        #Discharge overcurrent|The discharge FET stays off until the load is taken away.
        #Discharge overcurrent|Removing the load clears the fault.
        #放电过流|断开负载后，过流保护自动恢复。""",
    ("overcurrent_release", "charger"): """
        Discharge overcurrent is released only when a charger is connected.
        Discharge overcurrent is released by connecting a charger, not by removing the load.
        #Discharge overcurrent|Removing the load does not release it; a charger must be connected.
        #Discharge overcurrent|It is latched until a charger is connected, even if the load is removed.
        #Discharge overcurrent|It is latched; only a charger releases it.
        #放电过流|移除负载不能解除过流保护，必须连接充电器。
        #放电过流|接入充电器后，放电过流状态解除。""",
    ("overcurrent_release", "load_removed_or_charger"): """
        Discharge overcurrent is released when the load is removed or a charger is connected.
        #放电过流|断开负载或连接充电器，过流状态解除。""",
    ("overcharge_release", "charger_removed"): """
        Overcharge is released when the charger is removed and the cell voltage falls below VCR.
        Overcharge is not released while the charger is connected.
        移除充电器且电池电压低于 VCR 时，过充状态解除。""",
}


def cases(table):
    return [(answer, text.strip()) for answer, texts in table.items() for text in texts.strip().splitlines()]


@pytest.mark.parametrize(("answer", "text"), cases(CONDUCT))
def test_behaviour_is_read_whatever_the_wording(answer, text):
    stated = conduct(described(text)).get(answer[0])
    assert (stated and stated.value) == answer[1], text


VERDICTS = {
    "fail": """
        Once the cell voltage has stayed above VCU for tCU, the chip turns the discharge FET off.
        Once the cell voltage has stayed above VCU for tCU, the chip turns the charge FET on.
        The discharging MOSFET is switched off when the cell voltage exceeds VCU for tCU.
        #Overcharge|When the cell voltage exceeds VCU, the chip stops discharging.
        If the cell voltage stays below VDL for tDL, the chip opens the charge switch.
        If the cell voltage stays below VDL for tDL, the CO pin goes low.
        If the cell voltage stays below VDL for tDL, DO goes low and turns the charge FET off.
        If the VM voltage is above VDIP for tDIP, charging is stopped.
        When the cell voltage is above VCU for tCU, the discharge FET gives up conducting.
        When the cell voltage is above VCU for tCU, the chip pulls DO to VSS.
        When the cell voltage exceeds VCU for tCU, the chip enters overcharge. The discharge FET is then turned off.
        When the cell voltage falls below VCR, overcharge is released and the discharge FET is turned on.
        电池电压高于 VCU 并持续 tCU 后，芯片关闭放电 MOS 管。
        电池电压低于 VDL 并持续 tDL 后，充电控制 FET 被关断。
        电池电压高于 VCU 并持续 tCU 后，DO 端输出低电平。
        VM 电压高于 VDIP 并持续 tDIP 后，芯片断开充电回路。
        Overcharge is released when the cell voltage has stayed below VCR for 2 ms.
        Overcharge is released 50 ms after the cell voltage falls below VCR.
        Overcharge is released when the cell voltage has stayed below VCR for tCU.
        Overcharge is released when the cell voltage falls below VCR. The release takes 2 ms.
        The overcharge release delay is 2 ms.
        Discharge overcurrent is released 100 ms after the load is removed.
        电池电压低于 VCR 并持续 2ms 后，过充保护解除。""",
    "pass": """
        Once the cell voltage has stayed above VCU for tCU, the chip turns the charge FET off.
        If the cell voltage exceeds VCU for tCU, CO goes low and the charge FET turns off; the discharge FET stays on.
        If the cell voltage exceeds VCU for tCU, the chip stops charging and the discharge FET is not affected.
        If the cell voltage exceeds VCU for tCU, CO goes low while DO stays high.
        If the cell voltage exceeds VCU for tCU, the charge FET is turned off, and the discharge FET remains on.
        If the cell voltage stays below VDL for tDL, the DO pin goes low to stop discharging.
        电池电压高于 VCU 并持续 tCU 后，CO 端输出低电平，关闭充电 MOS 管。
        Overcharge is released when the cell voltage has stayed below VCR for tCR.
        Overcharge is released when the cell voltage has stayed below VCR for 16 ms.
        When the cell voltage is below VCR for the overcharge release delay, the charge FET is turned back on.
        电池电压低于 VCR 并持续 tCR 后，过充保护解除，充电 MOS 管重新开启。""",
}


@pytest.mark.parametrize(("status", "text"), cases(VERDICTS))
def test_a_wrong_fet_or_release_delay_fails_whatever_the_wording(status, text):
    statuses = {result.status for result in verify(described(text))}
    assert status in statuses and statuses <= {status, "pass", "from_text"}, text
