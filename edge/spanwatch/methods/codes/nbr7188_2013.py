"""NBR 7188:2013, Road live loads on bridges: the TB-450 load model and its factors."""

TB450_AXLES_KN = 150, 150, 150
TB450_SPACINGS_M = 1.5, 1.5
TB450_WIDTH_M = 3.0
TB450_LENGTH_M = 6.0
TB450_WHEEL_WIDTH_M = 0.5
TB450_DISTRIBUTED_KN_M2 = 5.0
"""The load on the roadway around the vehicle's footprint."""
LANE_M = 3.5


def impact_civ(span_m: float) -> float:
    """CIV, the factor for vertical impact. For continuous spans, give their mean."""
    return min(1 + 1.06 * 20 / (span_m + 50), 1.35)


def lanes_cnf(roadway_m: float) -> float:
    """CNF, the factor for the number of lanes that fit on the roadway."""
    lanes = max(roadway_m // LANE_M, 1)
    return max(1 - 0.05 * (lanes - 2), 0.9)
