"""EN 1991-2:2003, Traffic loads on bridges."""

# Fatigue Load Model 3 (4.6.4).
FLM3_AXLES_KN = 120, 120, 120, 120
FLM3_SPACINGS_M = 1.2, 6.0, 1.2
