"""The condition that inspectors rate: its record, its forecast, and when to look again."""
