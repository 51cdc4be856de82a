"""The sentences of reasons and findings, in English and Chinese."""

from functools import cache
from pathlib import Path

from ..schema.wording import LANGUAGES, Words

__all__ = ["DATA", "LANGUAGES", "Words", "sentences"]

DATA = Path(__file__).parent / "data"


@cache
def sentences(language: str) -> Words:
    """The wording of reasons and findings."""
    return Words(DATA / "sentences.toml", language)
