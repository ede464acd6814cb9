"""Rainflow counting, range histograms and S-N curves."""
