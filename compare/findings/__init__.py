"""Findings across parts and between revisions. Those within one datasheet are in `checks`."""
