"""Invented MOSFETs, diodes and regulators to fill a library with."""

import hashlib

from chipx.schema.model import Attribute, Package, ParameterSet, Pin, PinRole, Section, Source
from support import entry


def part(name, kind, rows=(), packages=("SOT-23",), maker="Acme", pins="", sheet=None, **features):
    """`sheet` names the datasheet that several parts share."""
    legs = tuple(Pin(str(number), role, PinRole(role)) for number, role in enumerate(pins.split(), 1))
    digest = hashlib.sha256((sheet or f"{name}{maker}").encode()).hexdigest()
    return ParameterSet(
        part=name,
        manufacturer=maker,
        device_class=kind,
        source=Source(file=f"{sheet or name}.pdf", sha256=digest),
        parameters=tuple(rows),
        packages=tuple(Package(own, legs) for own in packages),
        attributes=tuple(Attribute(*feature) for feature in features.items()),
    )


def rating(key, value, **fields):
    return entry(key, high=value, section=Section.ABSOLUTE_MAXIMUM, **fields)


def resistance(gate, high, typ=None, **fields):
    return entry("on_resistance", None, typ, high, conditions=(f"VGS = {gate} V",), **fields)


def fet(name, volts=30, amperes=4, rows=None, **fields):
    ratings = [rating("drain_source_voltage", volts), rating("drain_current", amperes)]
    usual = {"pins": "gate source drain", "polarity": "n_channel"}
    return part(name, "mosfet", [*ratings, *([resistance(4.5, 0.05)] if rows is None else rows)], **usual | fields)
