"""Tables of fatigue tests."""
