"""Where a gauge and a virtual gauge see the same trucks."""
