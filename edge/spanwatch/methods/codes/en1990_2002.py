"""EN 1990:2002, Basis of structural design."""

DOMINANT_LOAD_SENSITIVITY = 0.7
"""A sensitivity factor: the dominant load's design value lies this share of β from its median (annex C)."""
