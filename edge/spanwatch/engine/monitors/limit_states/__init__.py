"""Limit states whose variables come from the station's data."""
