"""The running service: the station joined to its brokers."""
