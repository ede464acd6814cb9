"""Delimited text: its layout, columns, dates and units."""
