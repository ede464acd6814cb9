"""The station engine. It is given frames and told the time, and has no socket, database or clock."""
