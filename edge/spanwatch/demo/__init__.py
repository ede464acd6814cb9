"""Simulated bridges, for the demos, tests and benchmarks."""
