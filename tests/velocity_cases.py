"""Synthetic sonics, checkshots and VSPs whose truth is known."""

import numpy as np

from lithostep import Curve, Well
from lithostep.velocity import Checkshots
from lithostep.well import Datums

KB = 20.0
TOP_TIME = 0.5


def bedded_slowness(depth, seed):
    """In µs/m."""
    random = np.random.default_rng(seed)
    tops = np.sort(random.uniform(depth[0], depth[-1], 60))
    return random.uniform(230, 400, 61)[np.searchsorted(tops, depth)] + random.normal(0, 4, len(depth))


def integrated(vertical, slowness):
    """Seconds by the trapezoid rule, from µs/m."""
    return np.append(0, np.cumsum(np.diff(vertical) * (slowness[1:] + slowness[:-1]) / 2)) / 1e6


def drifting_well(
    knees=(1000, 1400, 1900, 2300, 3000), shifts=(8, -12, 3, -6), noise_ms=0.2, seed=0, step=0.5
):
    """A well whose sonic is wrong by `shifts` µs/m between `knees`, its checkshots, and the true sonic."""
    depth = np.arange(knees[0], knees[-1] + step / 2, step)
    true = bedded_slowness(depth, seed)
    wrong = true - np.array(shifts)[np.searchsorted(knees[1:-1], depth)]
    md = np.arange(knees[0], knees[-1] + 1, 20.0)
    time = TOP_TIME + np.interp(md, depth, integrated(depth, true))
    time += np.random.default_rng(seed).normal(0, noise_ms / 1000, len(md))
    well = Well("Test", depth, "m", (Curve("DT", wrong, "us/m"),), datums=Datums(KB))
    return well, Checkshots(time, md), true


def layered_vsp(seed, sigma_ms=1.0):
    """Eight layers of 120-400 m, each 150-350 m/s off a trend from 2,300 to 4,000 m/s; picks every 10 m."""
    random = np.random.default_rng(seed)
    thickness = random.uniform(120, 400, 8)
    velocity = np.linspace(2300, 4000, 8) + random.uniform(150, 350, 8) * random.choice([-1, 1], 8)
    edges = 200 + np.append(0, np.cumsum(thickness))
    depth = np.arange(200, edges[-1], 10.0)
    time = np.interp(depth, edges, 0.1 + np.append(0, np.cumsum(thickness / velocity)))
    return Checkshots(time + random.normal(0, sigma_ms / 1000, len(depth)), depth), edges, velocity


def velocity_rms_error(tops, velocities, edges, true):
    depth = np.arange(tops[0] + 0.5, edges[-1] - 10, 1.0)
    fitted = np.asarray(velocities)[np.searchsorted(tops, depth) - 1]
    return float(np.sqrt(np.mean((fitted - true[np.searchsorted(edges, depth) - 1]) ** 2)))


def pulse(time, frequency=30):
    """A damped sine that starts at time 0, with a gentle foot."""
    cycles = frequency * np.maximum(time, 0)
    return cycles * np.exp(-3 * cycles) * np.sin(2 * np.pi * cycles)


def write_vsp_segy(path, values, headers, interval_ms=1.0):
    """`headers` maps a trace header's byte to a value for each trace."""
    import segyio

    spec = segyio.spec()
    spec.format, spec.tracecount, spec.samples = 5, len(values), np.arange(values.shape[1]) * interval_ms
    with segyio.create(path, spec) as file:
        for row, trace in enumerate(values):
            file.trace[row] = trace.astype(np.float32)
            file.header[row] = {
                byte: int(np.broadcast_to(v, len(values))[row]) for byte, v in headers.items()
            }
    return path


def two_layer_record(offset=0.0):
    """Receiver depths and traces for 2,000 m/s down to 600 m and 3,000 m/s below, along straight rays."""
    depth = np.arange(200.0, 1001, 20)
    time = np.interp(depth, [0, 600, 1200], [0, 0.3, 0.5]) * np.hypot(1, offset / depth)
    values = pulse(np.arange(600) / 1000 - time[:, None])
    return depth, values + np.random.default_rng(1).normal(0, 3e-4, values.shape)
