"""Interpolation problems that scale, and the benchmark over them."""
