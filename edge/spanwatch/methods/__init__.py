"""Engineering methods. They know nothing of the engine, and need only numeric libraries."""
