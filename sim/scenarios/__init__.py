"""Scenarios: built in, and from users' files."""

from pathlib import Path

from ...schema.errors import ChipxError
from ..scenario import Scenario
from .builtin import BUILT_IN
from .profile import read_profile
from .toml_file import read_scenario

__all__ = ["BUILT_IN", "load_scenario"]

_READERS = {".toml": read_scenario, ".csv": read_profile, ".tsv": read_profile, ".txt": read_profile}
_OTHER_NAMES = {"overdischarge": "deep_discharge", "short": "short_circuit", "0v": "zero_volt"}


def load_scenario(name: str | Path, language: str = "en") -> Scenario:
    """A built-in scenario by its name, a scenario file (.toml) or a current profile (.csv, .tsv, .txt)."""
    key = str(name).strip().lower().replace("-", "_").replace(" ", "_")
    if make := BUILT_IN.get(_OTHER_NAMES.get(key, key)):
        return make(language)
    path = Path(name)
    if read := _READERS.get(path.suffix.lower()):
        return read(path, language)
    raise ChipxError(f"{name}: no such scenario; give a .toml or .csv file, or one of {', '.join(BUILT_IN)}")
