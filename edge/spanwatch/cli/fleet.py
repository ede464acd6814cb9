"""The command for the central end."""
