"""The engine's stages for weighed vehicles."""
