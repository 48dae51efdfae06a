"""The statistics of the rock as a random medium, from a sonic log and from a stacked line (Korvin 1977)."""

from lithostep.heterogeneity.arrivals import Arrivals, arrival_residuals
from lithostep.heterogeneity.line import (
    DistanceLaw,
    Gate,
    LineSettings,
    LineStatistics,
    Medium,
    line_statistics,
)
from lithostep.heterogeneity.sonic import (
    Scatter,
    SonicSettings,
    SonicStatistics,
    ZoneScatter,
    sonic_statistics,
)
from lithostep.heterogeneity.theory import (
    heterogeneity_factor,
    log_amplitude_variance,
    medium_strength,
    scattering_loss,
    signal_decay,
    signal_to_noise,
    unstacked_variance,
)

__all__ = [
    "Arrivals",
    "DistanceLaw",
    "Gate",
    "LineSettings",
    "LineStatistics",
    "Medium",
    "Scatter",
    "SonicSettings",
    "SonicStatistics",
    "ZoneScatter",
    "arrival_residuals",
    "heterogeneity_factor",
    "line_statistics",
    "log_amplitude_variance",
    "medium_strength",
    "scattering_loss",
    "signal_decay",
    "signal_to_noise",
    "sonic_statistics",
    "unstacked_variance",
]
