"""Beam mechanics as pure NumPy functions, in N, mm and MPa.

Arguments broadcast, so one beam and a hundred thousand run the same code. NaN stands for a value
that is not stated or not defined.
"""
