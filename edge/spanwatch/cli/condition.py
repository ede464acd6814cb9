"""The commands for inspections and the condition forecast."""
