"""The central end: what many stations report, stored once, ranked and shown."""
