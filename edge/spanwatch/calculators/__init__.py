"""The calculations behind the commands that need no running station."""
