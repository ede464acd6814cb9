"""The command that writes the station report."""
