"""Each detail's damage, β and years left."""
