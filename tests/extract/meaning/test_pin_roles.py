import pytest

from chipx.extract.meaning.pin_roles import with_roles
from chipx.extract.notation.vocabulary import load_vocabulary
from chipx.extract.parts.packages import find_all_packages
from chipx.extract.readers.dispatch import read_document
from chipx.extract.tables import find_tables
from datasheets import table


def packages_as(device_class, text):
    vocabulary = load_vocabulary()
    tables = find_tables(read_document(text.encode(), "xy.md"), vocabulary)
    return with_roles(list(find_all_packages(tables, vocabulary, is_classed=True)), device_class, tables, vocabulary)


@pytest.mark.parametrize(
    ("device_class", "pins", "roles"),
    [
        ("battery_protector", "VIN|,CS|,OUT|,G1|", "supply sense other other"),
        ("linear_regulator", "VIN|,CS|,OUT|,ADJ/GND|", "input other output feedback"),
        ("switching_regulator", "IN|,VCC|,EN/SYNC|,LX|", "input other enable switch"),
        ("switching_regulator", "VCC|,BS|A capacitor to ground,VS|Feedback pin", "input other feedback"),
        ("mosfet", "D12|,S1|,G2|,NC|", "drain source gate not_connected"),
        ("diode", "A|,C|", "anode cathode"),
        ("bipolar_transistor", "基极|,C|,E|", "base collector emitter"),
        (None, "Gate|,Collector|,Emitter|", "gate collector emitter"),
    ],
)
def test_roles_follow_the_class(device_class, pins, roles):
    rows = (f"{index + 1}|{pin}" for index, pin in enumerate(pins.split(",")))
    (package,) = packages_as(device_class, table("Pin|Name|Description", *rows))
    assert [pin.role for pin in package.pins] == roles.split()


def test_a_legend_for_another_kind_of_device_is_left_out():
    (package,) = packages_as("mosfet", "TO-262\n\n1. Gate 2. Collector 3. Emitter\n")
    assert (package.name, package.pins) == ("TO-262", ())
