"""Frames as bytes, and the two connections to brokers."""
