"""The sentences of reasons and findings, in English and Chinese."""

from functools import cache
from pathlib import Path

from ..schema.wording import LANGUAGES, Words

__all__ = ["LANGUAGES", "Words", "sentences"]


@cache
def sentences(language: str) -> Words:
    """The wording of reasons and findings."""
    return Words(Path(__file__).with_name("sentences.toml"), language)
