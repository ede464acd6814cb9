"""The command that fits S-N curves."""
