"""What ties an option table's column to the row that it sets, where they share no symbol.

To this stage a key is only a tag that two things have in common; a later one knows what it means.
"""

from typing import Protocol

from ...schema.model import Parameter


class Keys(Protocol):
    """The keys of the datasheet's device class."""

    def candidates(self, name: str, symbol: str | None, unit: str | None, value: float | None) -> list[str]:
        """The keys that a row or column may have, the likeliest first."""

    def checked(self, parameter: Parameter) -> Parameter:
        """`parameter`, in doubt if its value does not suit its key."""
