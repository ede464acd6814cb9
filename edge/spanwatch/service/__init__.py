"""What the commands do: the engine joined to brokers, logs and the database."""
