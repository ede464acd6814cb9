"""The central end: many stations' state and events, stored and ranked."""
