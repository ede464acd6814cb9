"""Reading the files that people and loggers write."""
