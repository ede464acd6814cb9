"""Rainflow cycles by UTC hour, and the totals of periods."""
