"""Statistics of planes and directions on the sphere."""

from lithostep.directions.planes import (
    Girdle,
    MeanPlane,
    from_vectors,
    girdle,
    mean_plane,
    planes_of,
    poles_of,
    to_vectors,
    untilted,
)

__all__ = [
    "Girdle",
    "MeanPlane",
    "from_vectors",
    "girdle",
    "mean_plane",
    "planes_of",
    "poles_of",
    "to_vectors",
    "untilted",
]
