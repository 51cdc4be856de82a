"""Sentences and labels in English and Chinese, read from a data file."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from .errors import ChipxError
from .files import read_data

LANGUAGES = ("en", "zh")


class Words:
    """The entries of a file whose tables hold `name = ["English", "Chinese"]`, called as `table.name`."""

    def __init__(self, path: Path, language: str) -> None:
        if language not in LANGUAGES:
            raise ChipxError(f"{language}: no such language; choose from {', '.join(LANGUAGES)}")
        self.language = language
        column = LANGUAGES.index(language)
        self._texts: dict[str, str] = {
            f"{table}.{name}": texts[column]
            for table, entries in read_data(path).items()
            for name, texts in entries.items()
        }

    def __call__(self, entry: str, /, **values: object) -> str:
        return self._texts[entry].format_map(values)

    def get(self, entry: str) -> str:
        """The entry, or an empty string where there is none."""
        return self._texts.get(entry, "")

    def pick(self, texts: Sequence[str]) -> str:
        """Of a sentence in English and Chinese from another file, the one to show."""
        return "".join(texts[LANGUAGES.index(self.language) :][:1]) or "".join(texts[:1])

    def join(self, items: Iterable[str], most: int | None = None) -> str:
        """A list within a sentence, without repeats and cut after `most` items."""
        unique = list(dict.fromkeys(items))
        text = self._texts["list.separator"].join(unique[:most])
        return self("list.cut", items=text, count=len(unique) - most) if most and len(unique) > most else text


def counted(number: int, noun: str) -> str:
    """`1 file`, `1,200 files`."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def some(names: Sequence[str], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")
