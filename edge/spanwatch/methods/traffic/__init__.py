"""Weighed vehicles: their screening, the effects that they cause, and the codes' load models."""
