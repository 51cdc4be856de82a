"""One invented datasheet of each class, in English and in Chinese. A line with `¦` has both wordings."""

import re

from datasheets import read_all, table

_FRAME = """# XY500 {title}

## Features¦## 特点

- {package} package¦- {package} 封装

## Pin description¦## 引脚说明

{pins}## Absolute maximum ratings¦## 极限参数

{ratings}## Electrical characteristics (Ta = 25°C)¦## 电气特性 (Ta = 25°C)

{rows}{text}"""
_HEADERS = {
    "pins": "Pin¦引脚|Name¦名称|Description¦说明",
    "ratings": "Parameter¦参数|Symbol¦符号|Value¦额定值|Unit¦单位",
    "rows": "Parameter¦参数|Symbol¦符号|Conditions¦测试条件|Min¦最小值|Typ¦典型值|Max¦最大值|Unit¦单位",
}

# Each row ends with its key.
SPECIMENS = {
    "mosfet": {
        "title": "N-channel MOSFET¦# XY500 N沟道增强型场效应管",
        "package": "SOT-23",
        "pins": "1|G|Gate¦栅极\n2|S|Source¦源极\n3|D|Drain¦漏极",
        "ratings": """Drain to source voltage¦漏源电压|VDSS|30|V|drain_source_voltage
            Gate to source voltage¦栅源电压|VGSS|±12|V|gate_source_voltage
            Drain current, pulsed¦脉冲漏极电流|IDM|18|A|pulsed_drain_current
            Drain current, continuous¦连续漏极电流|ID|4.4|A|drain_current
            Total power dissipation¦耗散功率|PD|1.2|W|power_dissipation""",
        "rows": """Drain-source breakdown voltage¦漏源击穿电压|BVDSS|ID=250uA|30|||V|breakdown_voltage
            Gate threshold voltage¦栅极开启电压|VGS(th)|ID=250uA|0.6|0.9|1.4|V|gate_threshold_voltage
            Static on-resistance¦漏源导通电阻|RDS(on)|VGS=4.5V, ID=4A||31|38|mΩ|on_resistance
            Static on-resistance¦漏源导通电阻|RDS(on)|VGS=2.5V, ID=2A||44|55|mΩ|on_resistance
            Gate leakage current¦栅极漏电流|IGSS|VGS=12V|||100|nA|gate_leakage_current
            Drain leakage current¦零栅压漏极电流|IDSS|VDS=24V|||1|uA|drain_leakage_current
            Gate-source charge¦栅源电荷|Qgs|VGS=4.5V||1.1||nC|
            Total gate charge¦栅极总电荷|Qg|VGS=4.5V||6.2||nC|gate_charge
            Input capacitance¦输入电容|Ciss|VDS=15V||410||pF|input_capacitance
            Diode forward voltage¦二极管正向压降|VSD|IS=1A|||1.2|V|body_diode_voltage""",
    },
    "bipolar_transistor": {
        "title": "NPN switching transistor¦# XY500 NPN 三极管",
        "package": "TO-92",
        "pins": "1|E|Emitter¦发射极\n2|B|Base¦基极\n3|C|Collector¦集电极",
        "ratings": """Collector-base voltage¦集电极-基极电压|VCBO|70|V|collector_base_voltage
            Collector-emitter voltage¦集电极-发射极电压|VCES|65|V|
            Collector-emitter voltage¦集电极-发射极电压|VCEO|44|V|collector_emitter_voltage
            Emitter-base voltage¦发射极-基极电压|VEBO|5|V|emitter_base_voltage
            Collector current¦集电极电流|IC|600|mA|collector_current
            Collector dissipation¦集电极耗散功率|PC|500|mW|power_dissipation""",
        "rows": """Collector cut-off current¦集电极截止电流|ICEO|VCE=20V|||900|nA|
            Collector cut-off current¦集电极截止电流|ICBO|VCB=40V|||80|nA|collector_cutoff_current
            DC current gain¦直流电流增益|hFE|VCE=2V, IC=50mA|120||360||current_gain
            Base saturation voltage¦基极-发射极饱和电压|VBE(sat)|IC=200mA, IB=20mA|||1.1|V|base_saturation_voltage
            Collector saturation voltage¦集电极-发射极饱和压降|VCE(sat)|IC=200mA, IB=20mA|||0.4|V|saturation_voltage
            Current gain bandwidth product¦特征频率|fT|IC=20mA|160|||MHz|transition_frequency""",
    },
    "diode": {
        "title": "Schottky rectifier¦# XY500 肖特基整流二极管",
        "package": "SMA",
        "pins": "1|K|Cathode¦阴极\n2|A|Anode¦阳极",
        "ratings": """RMS reverse voltage¦反向电压有效值|VRMS|42|V|
            DC blocking voltage¦直流阻断电压|VDC|56|V|
            Repetitive peak reverse voltage¦反向重复峰值电压|VRRM|60|V|reverse_voltage
            Average forward current¦正向平均整流电流|IF(AV)|2|A|forward_current
            Peak forward surge current¦正向浪涌电流|IFSM|45|A|surge_current""",
        "rows": """Forward voltage¦正向压降|VF|IF=2A|||0.68|V|forward_voltage
            Reverse leakage current¦反向漏电流|IR|VR=60V|||200|uA|reverse_current
            Reverse recovery time¦反向恢复时间|trr|IF=0.5A|||25|ns|recovery_time
            Junction capacitance¦结电容|CJ|VR=4V||110||pF|junction_capacitance""",
    },
    "linear_regulator": {
        "title": "low dropout regulator¦# XY500 低压差线性稳压器",
        "package": "SOT-23",
        "pins": "1|GND|Ground¦地\n2|VOUT|Output¦输出\n3|VIN|Input¦输入",
        "ratings": """Enable input voltage¦使能输入电压|VEN|6|V|
            Input voltage¦输入电压|VIN|-0.3 ~ 9|V|input_voltage_rating""",
        "rows": """Output voltage¦输出电压|VOUT|IOUT=10mA|2.744|2.8|2.856|V|output_voltage
            Dropout voltage¦输入输出压差|VDIF|IOUT=150mA||190|280|mV|dropout_voltage
            Supply current¦电源电流|IDD|VEN=0V|||0.5|uA|shutdown_current
            Supply current¦电源电流|IDD|IOUT=0mA||30|55|uA|quiescent_current
            Current limit¦限流值|ILIM||320|||mA|current_limit
            Ripple rejection¦纹波抑制比|PSRR|f=1kHz||68||dB|ripple_rejection""",
    },
    "switching_regulator": {
        "title": "synchronous step-down converter¦# XY500 同步降压转换器",
        "package": "SOT-23-5",
        "pins": "1|EN|Enable¦使能\n2|GND|Ground¦地\n3|SW|Switch¦开关\n4|VIN|Input¦输入\n5|FB|Feedback¦反馈",
        "ratings": "Input voltage¦输入电压|VIN|-0.3 ~ 20|V|input_voltage_rating",
        "rows": """Input voltage range¦输入电压范围|VIN||4.2||18|V|input_voltage
            Feedback voltage¦反馈电压|VFB||0.588|0.6|0.612|V|feedback_voltage
            Fold-back frequency¦短路工作频率|FFB|||150||kHz|
            Oscillator frequency¦开关频率|FSW||520|650|780|kHz|switching_frequency
            Quiescent current¦静态电流|IQ|VIN=12V||280|400|uA|quiescent_current
            Shutdown current¦关断电流|ISD|VIN=12V|||3|uA|shutdown_current
            Switch current limit¦开关限流|ILIM||2.6|3.3||A|current_limit
            UVLO hysteresis¦欠压锁定迟滞|VHYS|||300||mV|
            Undervoltage lockout¦欠压锁定阈值|VUVLO||3.6|3.8|4.0|V|undervoltage_lockout_voltage""",
    },
    "op_amp": {
        "title": "dual rail-to-rail input/output op amp¦# XY500 双通道轨到轨输入输出运算放大器",
        "package": "SOP-8",
        "pins": "1|OUTA|-\n2|-INA|-\n3|+INA|-\n4|V-|-\n5|+INB|-\n6|-INB|-\n7|OUTB|-\n8|V+|-",
        "ratings": """Supply voltage¦电源电压|VS|18|V|supply_voltage_rating
            Differential input voltage¦差分输入电压|VID|9|V|differential_voltage_rating""",
        "rows": """Input offset voltage¦输入失调电压|VOS|VS=5V|-2.2||2.2|mV|offset_voltage
            Input bias current¦输入偏置电流|IB|VS=5V||12|70|nA|bias_current
            Input offset current¦输入失调电流|IOS|VS=5V||2|9|nA|offset_current
            Common-mode rejection ratio¦共模抑制比|CMRR|VS=5V|72|91||dB|common_mode_rejection
            Gain bandwidth product¦增益带宽积|GBW|VS=5V|2.1|3.2||MHz|gain_bandwidth
            Slew rate¦压摆率|SR|VS=5V|1.1|1.7||V/us|slew_rate
            Quiescent current per amplifier¦静态电流（每个放大器）|IQ|VS=5V||310|420|uA|supply_current""",
    },
    "comparator": {
        "title": "single comparator with a push-pull output¦# XY500 单通道推挽输出比较器",
        "package": "SOT-23-5",
        "pins": "1|OUT|-\n2|VEE|-\n3|IN+|-\n4|IN-|-\n5|VCC|-",
        "ratings": """Supply voltage¦电源电压|VCC|7|V|supply_voltage_rating
            Differential input voltage¦差模输入电压|VID|6|V|differential_voltage_rating""",
        "rows": """Input offset voltage¦输入失调电压|VIO|VCC=5V||1|6|mV|offset_voltage
            Input bias current¦输入偏置电流|IIB|VCC=5V||3|40|nA|bias_current
            Propagation delay¦传播延迟|tPD|10 mV overdrive¦过驱为 10 mV||620|900|ns|response_time
            Propagation delay¦传播延迟|tPD|100 mV overdrive¦过驱为 100 mV||210|330|ns|response_time
            Supply current¦电源电流|ICC|VCC=5V||34|58|uA|supply_current""",
    },
    "tvs": {
        "title": "unidirectional transient voltage suppressor¦# XY500 单向瞬态抑制二极管",
        "package": "SOT-23",
        "pins": "1|A|Anode¦阳极\n2|NC|None¦空脚\n3|K|Cathode¦阴极",
        "ratings": """Peak pulse power (8/20 μs)¦峰值脉冲功率 (8/20 μs)|PPP|330|W|peak_pulse_power
            Peak pulse current (8/20 μs)¦峰值脉冲电流 (8/20 μs)|IPP|14|A|peak_pulse_current
            Storage temperature¦存储温度|Tstg|-55 ~ 150|°C|""",
        "rows": """Reverse stand-off voltage¦反向截止电压|VRWM||||12|V|standoff_voltage
            Breakdown voltage¦击穿电压|VBR|IT=1mA|13.4|||V|breakdown_voltage
            Reverse leakage current¦反向漏电流|IR|VR=12V|||0.8|uA|reverse_current
            Clamping voltage¦钳位电压|VC|IPP=1A|||17|V|clamping_voltage
            Clamping voltage¦钳位电压|VC|IPP=14A|||23.5|V|clamping_voltage
            Junction capacitance¦结电容|CJ|VR=0V||88|110|pF|junction_capacitance""",
    },
    "zener": {
        "title": "Zener diode¦# XY500 稳压二极管",
        "package": "SOT-23",
        "pins": "1|A|Anode¦阳极\n2|NC|None¦空脚\n3|K|Cathode¦阴极",
        "ratings": """Power dissipation¦耗散功率|PD|450|mW|power_dissipation
            Storage temperature¦存储温度|Tstg|-55 ~ 150|°C|""",
        "rows": """Zener voltage¦稳定电压|VZ|IZ=5mA|4.85|5.1|5.36|V|zener_voltage
            Zener impedance¦动态电阻|ZZT|IZ=5mA|||55|Ω|zener_impedance
            Zener impedance¦动态电阻|ZZK|IZ=1mA|||470|Ω|knee_impedance
            Reverse current¦反向电流|IR|VR=2V|||1.5|uA|reverse_current
            Forward voltage¦正向电压|VF|IF=10mA|||0.95|V|forward_voltage""",
    },
    "voltage_reference": {
        "title": "adjustable shunt regulator¦# XY500 可调并联稳压器",
        "package": "SOT-23",
        "pins": "1|REF|Reference¦参考端\n2|K|Cathode¦阴极\n3|A|Anode¦阳极",
        "ratings": """Cathode voltage¦阴极电压|VKA|30|V|cathode_voltage_rating
            Cathode current¦阴极电流|IKA|120|mA|cathode_current_rating""",
        "rows": """Reference voltage¦基准电压|VREF|IKA=10mA|2.475|2.5|2.525|V|output_voltage
            Reference input current¦基准输入电流|IREF|IKA=10mA||1|3|uA|reference_current
            Minimum cathode current¦最小阴极电流|IMIN|||0.3|0.7|mA|minimum_current
            Dynamic impedance¦动态阻抗|ZKA|f=1kHz||0.2|0.6|Ω|dynamic_impedance""",
    },
    "battery_protector": {
        "title": "single-cell battery protection IC¦# XY500 单节锂电池保护芯片",
        "package": "SOT-23-6",
        "pins": "1|DO|Discharge gate¦放电控制\n2|VM|Sense¦检测\n3|CO|Charge gate¦充电控制\n4|NC|None¦空脚\n"
        "5|VDD|Supply¦电源\n6|VSS|Ground¦地",
        "ratings": """Supply voltage¦电源电压|VDD|-0.3 ~ 9|V|
            VM pin voltage¦VM端电压|VVM|VDD-26 ~ VDD+0.3|V|
            CO pin voltage¦CO端电压|VCO|VDD-24 ~ VDD+0.4|V|
            Storage temperature¦存储温度|Tstg|-55 ~ 125|°C|""",
        "rows": """Overcharge detection voltage¦过充检测电压|VCU||4.25|4.275|4.3|V|overcharge_detect_voltage
            Overcharge release voltage¦过充解除电压|VCL||4.02|4.07|4.12|V|overcharge_release_voltage
            Overdischarge detection voltage¦过放检测电压|VDL||2.3|2.4|2.5|V|overdischarge_detect_voltage
            Overdischarge release voltage¦过放解除电压|VDR||2.9|3.0|3.1|V|overdischarge_release_voltage
            Overcurrent detection voltage¦放电过流检测电压|VDIP||130|150|170|mV|discharge_overcurrent_voltage
            Overcharge delay¦过充延迟时间|tCU||80|110|140|ms|overcharge_delay
            Overcharge release delay¦过充解除延迟时间|tCL||12|16|21|ms|overcharge_release_delay
            VM to VSS resistance¦VM-VSS 间电阻|RVMS||11|22|33|kΩ|vm_pulldown_resistance
            Operating current¦工作电流|IDD|VDD=3.6V||2.5|5|uA|operating_current""",
        "text": """## Functional description¦## 功能描述

Overdischarge is released by itself, without a charger, when the cell voltage rises above VDR.\
¦当电池电压高于 VDR 时，无需连接充电器即可自动解除过放状态。

Discharge overcurrent is released when the load is removed.¦移除负载后解除放电过流状态。

0 V battery charging: available.¦允许向 0V 电池充电。
""",
    },
}


def _lines(text):
    return [line.strip() for line in text.split("\n")]


def keys_of(kind):
    """The key of each rating and row, in order."""
    return [line.rpartition("|")[2] or None for name in ("ratings", "rows") for line in _lines(SPECIMENS[kind][name])]


def specimen(kind, *changes, language="en"):
    """The set of the class's datasheet, after each change, an `(old, new)` pair, is made to its text."""
    fields = {"text": ""} | SPECIMENS[kind]
    for name, header in _HEADERS.items():
        fields[name] = table(header, *(ln if name == "pins" else ln.rpartition("|")[0] for ln in _lines(fields[name])))
    text = _FRAME.format(**fields)
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new)
    found = read_all(re.sub(r"([^|\n]*)¦([^|\n]*)", r"\2" if language == "zh" else r"\1", text))
    return next(part for part in found if part.part == "XY500")
