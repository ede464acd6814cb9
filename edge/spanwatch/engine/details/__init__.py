"""From a source's ranges to the stress in a detail."""
