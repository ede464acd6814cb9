"""Putting a sensor's samples in order, and judging its clock."""
