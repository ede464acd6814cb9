"""Drafting a configuration, and checking it against logs."""
