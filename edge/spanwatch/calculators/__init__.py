"""The commands that need no station."""
