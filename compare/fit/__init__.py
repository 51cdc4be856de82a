"""Whether a part fits the place of another on the board."""
