"""The command for any limit state."""
