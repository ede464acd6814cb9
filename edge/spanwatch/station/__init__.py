"""One stored station: opening, writing, reading and correcting it."""
