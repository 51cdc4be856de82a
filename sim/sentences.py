"""The simulator's lines, in English and Chinese."""

from functools import cache
from pathlib import Path

from ..schema.device_classes import key_label
from ..schema.evidence import Evidence
from ..schema.wording import Words


class Sentences(Words):
    """The entries of sentences.toml, and the names of things within them."""

    def key(self, key: str) -> str:
        """A key's name within a sentence."""
        if own := self.get(f"key.{key}"):
            return own
        text = key_label(key, self.language).replace(":", "")
        return text if text[:2].isupper() or not text.isascii() else text[:1].lower() + text[1:]

    def state(self, state: str) -> str:
        """A protection's name within a sentence."""
        return self(f"state.{state}")

    def place(self, evidence: Evidence) -> str:
        """The page or the line."""
        if evidence.page:
            return self("place.page", number=evidence.page)
        return self("place.line", number=evidence.line) if evidence.line else ""


@cache
def sentences(language: str = "en") -> Sentences:
    """Read once for each language."""
    return Sentences(Path(__file__).with_suffix(".toml"), language)
