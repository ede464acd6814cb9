"""Condition from inspections: a Markov chain of five states, its rates and its costs."""
