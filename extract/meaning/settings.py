"""Keys whose values are printed only as the test condition of another row, as in `IRM @ VRM`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...schema.alternate_rules import Setting
from ...schema.conditions import setting_of
from ...schema.device_classes import DeviceClass
from ...schema.model import Parameter


def rows_from_settings(rows: Sequence[Parameter], device: DeviceClass) -> Iterator[Parameter]:
    """A row for each such key that the part has no row of."""
    for key, spec in device.all_keys.items():
        if not spec.tested_in or any(row.key == key for row in rows):
            continue
        settings = (
            (row, symbol, value)
            for row in rows
            for symbol in spec.tested_in.get(row.key or "", ())
            if (value := setting_of("; ".join(row.conditions), Setting(spec.unit, (symbol,))))
        )
        if found := next(settings, None):
            row, symbol, value = found
            named = Parameter(key=key, section=row.section, name=spec.label, symbol=symbol, max=value, unit=spec.unit)
            yield replace(named, evidence=row.evidence, scope=row.scope)
