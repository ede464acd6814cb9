"""Filters for a stream of samples."""
