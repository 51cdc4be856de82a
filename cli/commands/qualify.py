"""`chipx qualify`."""

from ...schema.errors import ChipxError
from ..parts import PartsArgument

EXAMPLES = "Examples:\n\nchipx qualify XY100A --fet xy120.pdf --application product.toml"


def run(parts: PartsArgument) -> None:
    """Is this protector, with these FETs, safe in this product at the worst case?"""
    raise ChipxError(f"{parts[0]}: not available yet; `chipx compare --application` gives the margins")
