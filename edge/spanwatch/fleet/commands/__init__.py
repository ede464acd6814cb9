"""Commands to the stations: how they are given, kept, sent and answered."""
