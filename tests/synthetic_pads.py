"""Synthetic dipmeter runs. A pad reads the layer cake where it stands; no code is shared with the solver."""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import lfilter
from scipy.spatial.transform import Rotation

from lithostep import Curve, Well


def bedding(random, count, spacing, kind):
    white = random.standard_normal(count)
    if kind == "blocky":
        values = gaussian_filter1d(white[np.cumsum(random.random(count) < spacing / 0.15)], 0.004 / spacing)
    elif kind == "red":
        values = lfilter([1], [1, -np.exp(-spacing / 0.1)], white)
    elif kind == "smooth":
        values = gaussian_filter1d(white, 0.02 / spacing)
    elif kind == "laminated":
        values = gaussian_filter1d(white, 0.008 / spacing)
    else:
        values = white
    return (values - values.mean()) / values.std()


def synthetic_run(
    dip=20,
    azimuth=130,
    deviation=0,
    hole_azimuth=40,
    *,
    noise=0.6,
    signal=1,
    beds="red",
    noise_kind="white",
    length=30,
    spacing=0.005,
    turning=6,
    seed=0,
):
    """In metres, in an oval hole of 8.5 by 10 in. `turning` is in degrees a metre."""
    random = np.random.default_rng(seed)
    along = np.arange(round(length / spacing) + 1) * spacing
    bearing = random.uniform(0, 360) + turning * along
    hole = Rotation.from_euler("ZY", [hole_azimuth, deviation], degrees=True)
    across_beds = Rotation.from_euler("ZY", [azimuth, -dip], degrees=True).apply([0, 0, 1])
    heights = np.arange(-length - 1, length + 1, 0.001)
    cake = bedding(random, len(heights), 0.001, beds)
    curves = {}
    for pad, inches in enumerate((8.5, 10, 8.5, 10)):
        angle = np.radians(bearing + 90 * pad)
        arm = inches * 0.0127 * np.column_stack([np.cos(angle), np.sin(angle), 0 * angle])
        place = hole.apply(arm + np.outer(along, [0, 0, 1]))
        seen = signal * np.interp(place @ across_beds, heights, cake)
        seen += noise * bedding(random, len(along), spacing, noise_kind)
        curves[f"P{pad + 1}"] = (100 + (10 + pad) * seen, "")
        if pad == 0:
            north, east, _ = hole.apply(arm).T
    angles = {
        "DEVI": deviation,
        "HAZI": hole_azimuth,
        "RB": bearing,
        "P1AZ": np.degrees(np.arctan2(east, north)),
    }
    curves |= {name: (value % 360, "deg") for name, value in angles.items()}
    curves |= {"C1": (8.5, "in"), "C2": (10, "in")}
    return Well(
        "Synthetic", 1000 + along, "m", tuple(Curve(n, v + 0 * along, u) for n, (v, u) in curves.items())
    )


def angles_between(dip, azimuth, other_dip, other_azimuth):
    a, b, turn = np.radians(dip), np.radians(other_dip), np.radians(azimuth - other_azimuth)
    return np.degrees(
        np.arccos(np.minimum(np.abs(np.cos(a) * np.cos(b) + np.sin(a) * np.sin(b) * np.cos(turn)), 1))
    )


def errors(dips, dip=20, azimuth=130):
    return angles_between(dips.dip, dips.azimuth, dip, azimuth)
