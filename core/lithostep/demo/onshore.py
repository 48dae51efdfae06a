"""A synthetic onshore field: shales and shoreface sands over an unconformity, channels and limestone."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lithostep.arrays import Floats
from lithostep.project import Entry, Project
from lithostep.well import Curve, Datums, Top, Well
from lithostep.well.history import from_source

_STEP, _SIGNATURE_POINTS = 0.25, 400
_THINNEST_PICKED_M, _PICKING_ERROR_M = 0.75, 0.25
_ORIGIN = 6_000.0, -15_000.0
_DEMO_WELLS, _DEMO_SEED = 24, 7
_DEMO_PICKED = (0, 3, 9, 12, 15, 22)


@dataclass(frozen=True)
class _Unit:
    name: str
    thickness: float
    kind: Literal["shale", "shoreface", "channel", "limestone"]
    variation: float = 0.15
    """Of its thickness across the field, as a share. Near 1 it pinches out."""


# From the top down. The unconformity lies under Coldwater Sand, and cuts deeper toward one side.
_UNITS = (
    _Unit("", 60, "shale"),
    _Unit("Alkali Shale", 24, "shale"),
    _Unit("Badger Silt", 14, "shoreface"),
    _Unit("Bitter Shale", 18, "shale"),
    _Unit("Buffalo Sand", 5, "shoreface", 1.0),
    _Unit("Cactus Shale", 9, "shale", 0.25),
    _Unit("Cinder Bed", 2.5, "shale", 0.25),
    _Unit("Coldwater Sand", 6, "shoreface", 0.4),
    _Unit("Coyote Shale", 8, "shale"),
    _Unit("Dry Creek Sand", 12, "shoreface", 0.3),
    _Unit("Dust Channel", 36, "channel", 0.35),
    _Unit("Elk Limestone", 45, "limestone"),
)
_FIRST_ERODED, _MEAN_EROSION_M = 8, 6.0


def onshore_wells(count: int = 60, seed: int = 0, spacing_m: float = 3000.0) -> tuple[Well, ...]:
    """Make the wells of a synthetic onshore field, each with all its true tops.

    Each has about 200 m of GR, ILD, NPHI and DPHI at 0.25 m, with its own calibration, noise and ends. Eleven
    tops lie 2 to 40 m apart. One sand pinches out, an unconformity removes up to two units, and the channel
    fill and the oil differ from well to well.

    Parameters
    ----------
    count : int, optional
        How many wells.
    seed : int, optional
        Each seed gives another field.
    spacing_m : float, optional
        The usual distance between neighbours, in metres.

    Returns
    -------
    tuple of Well
        In metres, with their positions and heights.
    """
    random = np.random.default_rng(seed)
    across = int(np.ceil(np.sqrt(count)))
    places = np.column_stack(np.divmod(np.arange(count), across))[:, ::-1] + random.uniform(
        -0.4, 0.4, (count, 2)
    )
    places *= spacing_m

    def surface(range_m: float, values: int = 1) -> Floats:
        """(wells, values): smooth random fields of unit variance."""
        apart = np.linalg.norm(places[:, None] - places, axis=2) / range_m
        root = np.linalg.cholesky((1 + 2 * apart) * np.exp(-2 * apart) + 1e-6 * np.eye(count))
        return root @ random.standard_normal((count, values))

    def tilt() -> Floats:
        along = places @ random.standard_normal(2)
        return (along - along.mean()) / (along.std() or 1)

    changes = surface(9000, len(_UNITS))
    changes[:, [unit.variation >= 1 for unit in _UNITS]] = (0.9 * tilt() + 0.4 * changes[:, 0])[:, None]
    thickness = np.array([[unit.thickness for unit in _UNITS]]) * np.maximum(
        1 + changes * [unit.variation for unit in _UNITS], 0
    )
    eroded = np.maximum(_MEAN_EROSION_M * (1 + 0.9 * tilt() + 0.4 * surface(7000)[:, 0]), 0)
    crest = -200 + 1.2e-3 * places[:, 0] + 9 * surface(9000)[:, 0] + 2.5 * random.standard_normal(count)
    ground = 400 + 25 * surface(8000)[:, 0]
    shares = {"shale": 0.45, "shoreface": 0.65, "channel": 0.97, "limestone": 0.8}
    beds = [_beds(random, unit, surface(7000, _SIGNATURE_POINTS), shares[unit.kind]) for unit in _UNITS]
    oil = surface(5000, len(_UNITS)).clip(0, 1)
    wells = []
    for at in range(count):
        well = _logged(
            random, thickness[at], eroded[at], [each[at] for each in beds], oil[at], crest[at] + ground[at]
        )
        east, north = (places[at] + _ORIGIN).round(1).tolist()
        datums = Datums(
            round(float(ground[at]), 1), round(float(ground[at]) - 4, 1), easting=east, northing=north
        )
        wells.append(replace(well, name=f"Prairie-{at + 1} (synthetic)", datums=datums))
    return tuple(wells)


def demo_field() -> Project:
    """Make the demo's synthetic onshore field: 24 wells of `onshore_wells`, with the tops of six.

    Returns
    -------
    Project
        The data alone.

    Examples
    --------
    >>> [bool(entry.well.tops) for entry in demo_field().entries].count(True)
    6
    """
    project = Project()
    for at, well in enumerate(onshore_wells(_DEMO_WELLS, _DEMO_SEED)):
        project = project.adding(Entry(well if at in _DEMO_PICKED else well.with_tops(())))
    return project


def _smoothed(values: Floats, span: float) -> Floats:
    """Along the last axis, over about `span` samples."""
    half = max(round(span), 1)
    window = np.hanning(2 * half + 3)[1:-1]
    padded = np.pad(values, [(0, 0)] * (values.ndim - 1) + [(half, half)], mode="reflect")
    return np.lib.stride_tricks.sliding_window_view(padded, len(window), axis=-1) @ (window / window.sum())


def _beds(random: np.random.Generator, unit: _Unit, local: Floats, local_share: float) -> Floats:
    """(wells, points): the shale fraction from the unit's top to its base. Only part of it is field-wide."""

    def bedded(noise: Floats) -> Floats:
        scales = (
            _smoothed(noise, min(metres / unit.thickness, 0.3) * _SIGNATURE_POINTS) for metres in (0.6, 3)
        )
        return sum((each / each.std() for each in scales), np.zeros(1)) / 1.7

    wide = bedded(random.standard_normal(_SIGNATURE_POINTS))
    detail = np.sqrt(1 - local_share**2) * wide + local_share * bedded(local)
    down = np.linspace(0, 1, _SIGNATURE_POINTS)
    level, swing = {
        "shale": (random.uniform(0.65, 0.9) + 0 * down, 0.09),
        "shoreface": (0.25 + 0.5 * down, 0.13),
        "channel": (0.55 - 0.4 * down, 0.27),
        "limestone": (0.3 + 0 * down, 0.17),
    }[unit.kind]
    return (level + swing * (detail + 0.6 * local[:, :1])).clip(0, 1.1)


def _logged(
    random: np.random.Generator,
    thickness: Floats,
    eroded: float,
    beds: list[Floats],
    oil: Floats,
    start: float,
) -> Well:
    """`start` is the measured depth of the first top."""
    above = np.cumsum(thickness[_FIRST_ERODED:]) - thickness[_FIRST_ERODED:]
    lost = np.append(np.zeros(_FIRST_ERODED), np.clip(eroded - above, 0, thickness[_FIRST_ERODED:]))
    edges = start - thickness[0] + np.append(0, np.cumsum(thickness - lost))
    first, last = edges[1] - random.uniform(15, 0.95 * thickness[0]), edges[-2] + random.uniform(6, 30)
    depth = np.arange(np.ceil(first / _STEP), last / _STEP) * _STEP
    unit = (np.searchsorted(edges, depth, side="right") - 1).clip(0, len(_UNITS) - 1)
    down = ((depth - edges[unit] + lost[unit]) / np.maximum(thickness[unit], 1e-9)).clip(0, 1)
    shale = np.array(beds)[unit, (down * (_SIGNATURE_POINTS - 1)).astype(int)]
    # Cemented streaks, which no other well shares.
    tight = np.where(
        unit == len(_UNITS) - 1, 0.8, _smoothed((random.random(len(depth)) < 0.008).astype(float), 1) * 1.5
    )
    clean = (1 - shale).clip(0)

    def tool(true: Floats, span: float, noise: float, error: float) -> Floats:
        scatter = _smoothed(random.standard_normal(len(depth)), 1) + 2 * _smoothed(
            random.standard_normal(len(depth)), 20
        )
        return (_smoothed(true, span) + noise * scatter + error * random.standard_normal()).round(4)

    decades = 0.55 + 0.5 * clean + 1.6 * oil[unit] * clean**2 + 0.8 * tight
    curves = (
        Curve("GR", tool(20 + 95 * shale, 1, 6, 5).clip(1) * random.uniform(0.85, 1.15), "gAPI", "Gamma ray"),
        Curve("ILD", 10 ** tool(decades, 3, 0.03, 0.06), "ohm.m", "Deep resistivity"),
        Curve("NPHI", tool(0.33 + 0.15 * shale - 0.25 * tight, 2, 0.025, 0.02), "v/v", "Neutron porosity"),
        Curve("DPHI", tool(0.34 - 0.12 * shale - 0.25 * tight, 1, 0.022, 0.015), "v/v", "Density porosity"),
    )
    tops = tuple(
        Top(each.name, round(float(top + _PICKING_ERROR_M * random.standard_normal()), 2), "formation")
        for each, top, kept in zip(_UNITS, edges, np.diff(edges), strict=False)
        if each.name and kept >= _THINNEST_PICKED_M
    )
    return Well(
        "", depth, "m", from_source(curves, "Synthetic, from the demo's earth model"), synthetic=True
    ).with_tops(tops)
