"""Tools with no statistics in them: argument checks, interpolation and atomic files."""
