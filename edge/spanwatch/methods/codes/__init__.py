"""The standards' constants and formulas, in a module for each edition.

Values and clause numbers come from secondary sources, not from the standards' own text. Those marked †
rest on a single source: check them before you call a result compliant.

The formulas that the layered beam compiles stay beside its kernels, in `structure/layered_beam_*.py`.
"""
