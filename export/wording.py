"""Text that several exporters need, for targets that have one field where a set has many."""

from collections.abc import Iterable

from ..schema.attributes import AttributeSpec, ValueSpec
from ..schema.device_classes import device_class, key_label, key_specs
from ..schema.model import BOUNDS, Origin, Package, Parameter, ParameterSet, Section
from ..schema.units import format_value
from .selection import Part

REVIEW_MARK = "NEEDS REVIEW"


def fit(text: str, length: int) -> str:
    """`text` on one line and at most `length` characters, ending in an ellipsis where it was cut."""
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"


def joined(texts: Iterable[str | None]) -> str:
    """The texts that say something, with semicolons between."""
    return "; ".join(filter(None, texts))


def keys_in_order(parts: Iterable[Part]) -> list[str]:
    """Every key that the parts have, in the order in which people are shown them."""
    present = {key for part in parts for key in part.keyed}
    return [key for key in key_specs() if key in present] + sorted(present - key_specs().keys())


def label(parameter: Parameter, parameter_set: ParameterSet) -> str:
    """The key's English label, which is the same for every maker; else what is printed."""
    if parameter.key:
        return key_label(parameter.key, device_class=parameter_set.device_class)
    return parameter.name.strip() or parameter.symbol or "Unnamed"


def section_label(section: Section) -> str:
    """`Absolute maximum`."""
    return "ESD" if section is Section.ESD else section.replace("_", " ").capitalize()


def class_label(parameter_set: ParameterSet) -> str:
    """`Battery protector`, or an empty string where the class is unknown."""
    name = parameter_set.device_class or ""
    return device_class(name).label or name.replace("_", " ").capitalize()


def attributes(parameter_set: ParameterSet) -> dict[str, str]:
    """`{"Polarity": "N-channel"}`: what the datasheet says of the part in words."""
    specs, said = device_class(parameter_set.device_class).attributes, dict[str, str]()
    for attribute in parameter_set.attributes:
        spec = specs.get(attribute.name, AttributeSpec())
        name = spec.label or attribute.name.replace("_", " ").capitalize()
        said[name] = joined((said.get(name), spec.values.get(attribute.value, ValueSpec()).label or attribute.value))
    return said


def scope(parameter: Parameter) -> str:
    """`XY100A, XY100B; except XY100C; in SOT-89`: for which of its datasheet's parts the row was printed."""
    if (own := parameter.scope) is None:
        return ""
    pieces = (("", own.parts), ("except ", own.excluded), ("in ", own.packages), ("with ", own.options))
    return joined(lead + ", ".join(names) for lead, names in pieces if names)


def pinout(package: Package) -> str:
    """`1 G (gate), 2 S (source)`, behind the review mark where it is in doubt."""
    pins = (" ".join(filter(None, (pin.number, pin.name, f"({pin.role})"))) for pin in package.pins)
    return joined((review_mark(package), ", ".join(pins)))


def datasheet(parameter_set: ParameterSet) -> str:
    """`xy100.pdf, revision B`."""
    source = parameter_set.source
    return f"{source.file}, revision {source.revision}" if source.revision else source.file


def review_reason(flagged: Parameter | Package) -> str:
    """Why the value or the pinout is flagged."""
    return joined(doubt.message for doubt in flagged.doubts)


def review_mark(record: Parameter | Package) -> str:
    """The mark with its reason, or nothing where there is no doubt."""
    return ": ".join(filter(None, (REVIEW_MARK, review_reason(record)))) if record.needs_review else ""


def in_words(parameter: Parameter) -> str:
    """What stands in a row that has neither a number nor a formula. Words alone in a row pass for its symbol."""
    if parameter.has_value or formulas(parameter):
        return ""
    return " | ".join(cell for cell in parameter.evidence.cells if cell.strip(" -–—")) or parameter.symbol or ""


def formulas(parameter: Parameter) -> str:
    """`max VDD+0.3`: the bounds that were printed as formulas or words."""
    printed = parameter.expressions
    return joined(f"{bound} {text}" for bound in BOUNDS if (text := getattr(printed, bound))) if printed else ""


def printed_limits(parameter: Parameter) -> str:
    """`typ 128 ms, max 2 s`: what was extracted, where a correction applies."""
    if (old := parameter.printed) is None:
        return ""
    numbers = zip(BOUNDS, (old.min, old.typ, old.max), strict=True)
    return ", ".join(f"{b} {format_value(n, old.unit)}" for b, n in numbers if n is not None) or "no number"


def provenance(parameter: Parameter) -> str:
    """The review mark first, so that cutting the text never removes it; then origin and place."""
    only = f"applies: {scope(parameter)}" if scope(parameter) else ""
    origin = "" if parameter.origin is Origin.TABLE else parameter.origin.value
    if parameter.printed:
        origin += f", printed {printed_limits(parameter)}"
    return joined((review_mark(parameter), formulas(parameter), origin, only, parameter.evidence.place))
