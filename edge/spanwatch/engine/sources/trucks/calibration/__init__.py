"""Calibration of a virtual gauge against a gauge that sees the same trucks."""
