"""Logs of samples, in each format."""
