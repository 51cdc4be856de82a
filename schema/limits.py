"""How much one file may ask of chipx. Each limit is well above any real datasheet."""

from .errors import ChipxError

MAX_FILE_BYTES = 200_000_000
MAX_TEXT_BYTES = 10_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_PAGES = 2_000
MAX_PIXELS = 80_000_000
MAX_CELLS = 500_000
MAX_SPAN = 1_000
MAX_LINES = 200_000
MAX_LINE_LENGTH = 100_000
MAX_SECONDS = 900


def require_within(amount: int, limit: int, what: str) -> None:
    """Refuse a file that has more than `limit` of `what`."""
    if amount > limit:
        raise ChipxError(f"more than the limit of {limit:,} {what}; keep only the part with the tables")
