"""The reliability index β."""
