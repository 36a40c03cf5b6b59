"""Local improvement, shared by least squares, `remez` and `respace`."""
