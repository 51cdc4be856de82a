"""Parts go by the numbers under which they are ordered, and labels reach them however they are shortened."""

import pytest

from datasheets import characteristics, read_all, table

RATINGS = "Absolute maximum ratings"


def by_part(text):
    return {found.part: found for found in read_all(text)}


def values(found, symbol):
    return [row.values for row in found.parameters if row.symbol == symbol and row.origin == "table"]


def ordering(*rows):
    return f"## Ordering information\n\n{table(*rows)}\n"


def regulator(*rows, front):
    common = ("Dropout voltage|VDROP|IOUT = 100 mA||120|200|mV", "Quiescent current|IQ|||40|60|uA")
    header = "Parameter|Symbol|Conditions|Min|Typ|Max|Unit"
    return f"# QR4410\n\nLow dropout linear regulator.\n\n{front}\n{characteristics(*rows, *common, header=header)}"


def test_rows_for_a_voltage_go_to_the_numbers_that_are_listed_with_it():
    listed = ordering("Device|Output voltage|Package", "QR4410ST18T|1.8|SOT-223", "QR4410ST33T|3.3|SOT-223")
    rows = (
        "Output voltage|VO|1.8 V (VIN = 3.8 V)|1.78|1.8|1.82|V",
        "Output voltage|VO|(VIN = 3.3 V to 10 V)|1.76||1.84|V",
        "Output voltage|VO|3.3 V (VIN = 5.3 V)|3.27|3.3|3.33|V",
        "Output voltage|VO|(VIN = 4.8 V to 10 V)|3.23||3.37|V",
    )
    parts = by_part(regulator(*rows, front=listed))
    assert {name: [low for low, *_ in values(own, "VO")] for name, own in parts.items()} == {
        "QR4410ST18T": [1.78, 1.76],
        "QR4410ST33T": [3.27, 3.23],
    }


@pytest.mark.parametrize(
    ("legend", "outputs"), [("18 : 1.8V, 33 : 3.3V", {"QR4410-18GB": 1.8, "QR4410-33GB": 3.3}), ("", {"QR4410": None})]
)
def test_digits_of_a_number_are_its_output_only_where_the_text_names_such_voltages(legend, outputs):
    front = f"{legend}\n\n" + ordering("Part number|Package", "QR4410-18GB|SOT-23-5", "QR4410-33GB|SOT-23-5")
    parts = by_part(regulator("Output voltage accuracy|ΔVOUT|IOUT = 1 mA|-2||2|%", front=front))
    assert {name: (row := own.get("output_voltage")) and row.typ for name, own in parts.items()} == outputs


def test_ratings_by_package_make_a_part_of_each_listed_number():
    listed = ordering("Part number|Package", "QM240N10CZ|TO-220", "QM240N10CI|ITO-220")
    rows = ("Drain-source voltage|VDS|100|100|V", "Continuous drain current|ID|52|31|A")
    text = characteristics(*rows, header="Parameter|Symbol|TO-220|ITO-220|Unit", title=RATINGS)
    parts = by_part(f"# QM240N10\n\nN-channel power MOSFET\n\n{listed}\n{text}")
    assert {name: values(own, "ID") for name, own in parts.items()} == {
        "QM240N10CZ": [(None, None, 52)],
        "QM240N10CI": [(None, None, 31)],
    }


def test_a_head_that_lists_packages_is_for_the_parts_of_each():
    listed = ordering("Order code|Package", "QTD52N06|DPAK", "QTF52N06|TO-220FP", "QTP52N06|TO-220")
    text = characteristics(
        "Drain current|ID|52|31|A", header="Parameter|Symbol|DPAK, TO-220|TO-220FP|Unit", title=RATINGS
    )
    parts = by_part(f"# QTD52N06, QTF52N06, QTP52N06\n\n{listed}\n{text}")
    assert [values(own, "ID")[0][2] for own in parts.values()] == [52, 31, 52]


def currents(title, *labels, front=""):
    rows = [f"Supply current|IDD|{label}||{figure}||mA" for figure, label in enumerate(labels, 1)]
    text = characteristics(*rows, header="Parameter|Symbol|Conditions|Min|Typ|Max|Unit")
    parts = by_part(f"# {title}\n\n{front}\n{text}")
    return {name: [round(typ * 1000) for _, typ, _ in values(own, "IDD")] for name, own in parts.items()}


def test_blanks_in_a_number_stand_for_anything():
    listed = ordering("Part number|Package", "QB5220-420M02|DFN-6", "QB5220-435O04|DFN-6")
    found = currents("QB5220", "QB5220-_ _ _ _02", "QB5220-_ _ _ _04", front=listed)
    assert found == {"QB5220-420M02": [1], "QB5220-435O04": [2]}


def test_an_x_for_a_digit_is_each_of_the_titles_numbers():
    assert currents("QVM839/QVM849", "QVM8X9L", "QVM8X9R") == {
        "QVM839L": [1],
        "QVM849L": [1],
        "QVM839R": [2],
        "QVM849R": [2],
    }


def test_a_number_inside_the_titles_span_is_a_part_however_short():
    assert currents("QS05 through QS24", "QS05", "QS12", "QS24") == {"QS05": [1], "QS12": [2], "QS24": [3]}


def test_single_gates_have_part_numbers():
    assert currents("74QC1G408; 74QCT1G408", "74QC1G408", "74QCT1G408") == {"74QC1G408": [1], "74QCT1G408": [2]}


def test_a_grade_is_not_read_across_a_hyphen():
    listed = ordering("Part number|Package", "QP8324L-AA|DFN-6", "QP8324LA-AB|DFN-6")
    found = currents("QP8324L-AA, QP8324LA-AB", "QP8324L", "QP8324LA", front=listed)
    assert found == {"QP8324L-AA": [1], "QP8324LA-AB": [2]}


def test_a_caption_with_a_number_and_its_voltage_is_that_numbers():
    tables = (
        characteristics(f"Output voltage|VOUT||{volts}||V", header="Parameter|Symbol|Min|Typ|Max|Unit", title=title)
        for volts, title in (
            ("1.25", "Electrical characteristics - QX6301, VOUT = 1.25V"),
            ("5.00", "Electrical characteristics - QX6305, VOUT = 5.00V"),
        )
    )
    parts = by_part("# QX6301\n\nLow dropout voltage reference\n\n" + "\n".join(tables))
    assert {name: values(own, "VOUT")[0][1] for name, own in parts.items()} == {"QX6301": 1.25, "QX6305": 5}


def test_a_line_of_a_list_may_be_for_a_span_of_parts():
    rows = table("Type|Forward voltage max. (V)|Recovery time max. (ns)", "QR4101 ... QR4103|1.0|50", "QR4104|1.25|75")
    listed = ordering("Type|Package", *(f"QR410{n}|DO-41" for n in range(1, 5)))
    parts = by_part(f"# QR4101 ... QR4104\n\n{listed}\n## Electrical characteristics\n\n{rows}")
    volts = {name: [row.max for row in own.parameters if row.unit == "V"] for name, own in parts.items()}
    assert volts == {"QR4101": [1], "QR4102": [1], "QR4103": [1], "QR4104": [1.25]}


def test_brackets_before_a_figure_are_the_pnp_parts():
    rows = ("Collector-emitter voltage|VCEO|(-)50|V", "Collector current|IC|(-400)500|mA", "Dissipation|PC|200|mW")
    text = characteristics(*rows, header="Parameter|Symbol|Ratings|Unit", title=RATINGS)
    parts = by_part(f"# 2SA9001/2SC9002\n\nPNP/NPN silicon transistors\n\n{text}")
    sizes = {
        name: [own.get(k).max for k in ("collector_emitter_voltage", "collector_current")]
        for name, own in parts.items()
    }
    assert sizes == {"2SA9001": [-50, -0.4], "2SC9002": [50, 0.5]}


def test_a_pin_table_may_have_a_column_of_names_for_each_part():
    pins = table("Pin|QKT64A|QKT64C", "1|K1|A1", "2|K2|A2", "3|A|K")
    text = characteristics("Reverse voltage|VR|30|V", header="Parameter|Symbol|Value|Unit", title=RATINGS)
    parts = by_part(f"# QKT64A, QKT64C\n\nSchottky diodes in SOT-23\n\n## Pinning\n\n{pins}\n{text}")
    assert [[pin.name for pin in own.packages[0].pins] for own in parts.values()] == [
        ["K1", "K2", "A"],
        ["A1", "A2", "K"],
    ]


def test_a_wildcard_after_a_hyphen_is_not_the_bare_number():
    codes = ("QL3285-18", "QL3285-33", "QL3285A-18", "QL3285A-33")
    listed = ordering("Part number|Package", *(f"{code}|SOT-23-5" for code in codes))
    found = currents("QL3285", "QL3285A-xx", "QL3285-xx", front=listed)
    assert found == {"QL3285A-18": [1], "QL3285A-33": [1], "QL3285-18": [2], "QL3285-33": [2]}


def test_the_range_in_which_a_threshold_can_be_ordered_is_no_parts_limit():
    products = table(
        "Product name|Overcharge detection voltage VOV (V)", "QP206X/016XY-AAA|4.25", "QP206X/016XY-AAB|4.20"
    )
    rows = (
        "Overcharge detection voltage|VOV|3.6||4.35|V",
        "Overcharge detection voltage|VOV|VOV-0.025|VOV|VOV+0.025|V",
        "Overdischarge detection voltage|VUV|2.7|2.8|2.9|V",
    )
    text = characteristics(*rows, header="Parameter|Symbol|Min|Typ|Max|Unit")
    parts = by_part(f"# QP206\n\nLithium battery protection IC\n\n{products}\n{text}")
    keyed = {
        name: [r.values for r in own.parameters if r.key == "overcharge_detect_voltage"] for name, own in parts.items()
    }
    assert keyed == {"QP206X/016XY-AAA": [(4.225, 4.25, 4.275)], "QP206X/016XY-AAB": [(4.175, 4.2, 4.225)]}
