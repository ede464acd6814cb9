"""The station database, and the spool through which commands reach its one writer."""
