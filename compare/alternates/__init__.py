"""Whether a part can replace another: the two answers, the points, the ranking and the side-by-side table."""
