"""Large deviations: how unlikely a total far from its mean is."""

from risktheory.deviations.big_jump import big_jump_sf, zone_thresholds
from risktheory.deviations.cumulants import cumulant_function
from risktheory.deviations.insurance import approximate_ceded_sf, approximate_loading
from risktheory.deviations.rare_ruin import simulate_ultimate_ruin
from risktheory.deviations.rare_tail import simulate_tail
from risktheory.deviations.rate import rate_function, saddlepoint
from risktheory.deviations.sharp import approximate_logsf, approximate_sf, cramer_series
from risktheory.deviations.transform import esscher

__all__ = [
    "approximate_ceded_sf",
    "approximate_loading",
    "approximate_logsf",
    "approximate_sf",
    "big_jump_sf",
    "cramer_series",
    "cumulant_function",
    "esscher",
    "rate_function",
    "saddlepoint",
    "simulate_tail",
    "simulate_ultimate_ruin",
    "zone_thresholds",
]
