"""S-N curves from fatigue tests. It imports scipy, so the counting service must not import it."""
