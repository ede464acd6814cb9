"""EN 1991-1-1:2002, Densities, self-weight and imposed loads."""

REINFORCED_CONCRETE_KN_PER_M3 = 25  # table A.1
