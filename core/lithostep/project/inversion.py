"""A well's inversion: started from its blocked log, with the wavelet, shift and scale of its tie."""

from dataclasses import dataclass, replace

import numpy as np

from lithostep.blocking import block_well
from lithostep.control import Control
from lithostep.project.blocking import blocking_settings
from lithostep.project.document import Entry, Part, Project
from lithostep.project.drift import calibration
from lithostep.project.memo import remembered
from lithostep.project.tie import stretched, tie_setup, tied_line, well_tie
from lithostep.seismic.forward import ImpedanceModel
from lithostep.seismic.inversion import Inversion, InversionSettings, invert_line, invert_trace
from lithostep.seismic.traces import Traces

_THINNEST_MS = 4.0
_NEAR_THE_LOG = InversionSettings(("impedance", "boundaries"), impedance_spread=0.05, boundary_spread_ms=2.0)
_block = remembered(block_well)


@dataclass(frozen=True)
class InversionSetup:
    fit: InversionSettings = _NEAR_THE_LOG
    layers: int = 30
    edited: ImpedanceModel | None = None
    """A start model that replaces the blocked log."""


INVERSION = Part("inversion", InversionSetup)
PARTS = (INVERSION,)


def inversion_setup(entry: Entry) -> InversionSetup:
    return entry.get(INVERSION) or InversionSetup()


def well_impedance(project: Project, entry: Entry, control: Control | None = None) -> ImpedanceModel:
    """The well's impedance in the seismic's time."""
    tie = well_tie(project, entry, control)
    return ImpedanceModel(tie.model.top_ms + tie.shift_ms, tie.model.impedance)


def start_model(project: Project, entry: Entry, control: Control | None = None) -> ImpedanceModel:
    setup = inversion_setup(entry)
    if setup.edited:
        return setup.edited
    tie, log = well_tie(project, entry, control), well_impedance(project, entry, control)
    depth, twt = (
        entry.well.depth,
        stretched(calibration(entry, control), tie_setup(entry).picks)[0] + tie.shift_ms,
    )
    first, last = max(tie.times[0], log.top_ms[0]), min(tie.times[-1], log.top_ms[-1])
    top, base = np.interp([first, last], twt, depth).tolist()
    wanted = replace(blocking_settings(entry), top=top, base=base, layers=setup.layers, thickness=None)
    tops = [first]
    for time in np.interp(_block(entry.well, wanted, control=control).tops, depth, twt):
        if tops[-1] + _THINNEST_MS <= time <= last - _THINNEST_MS:
            tops.append(time)
    cells = np.searchsorted(log.top_ms, [*tops, last])
    sums = np.r_[0, np.cumsum(log.impedance)]
    return ImpedanceModel(np.array(tops), np.diff(sums[cells]) / np.diff(cells))


def well_inversion(project: Project, entry: Entry, control: Control | None = None) -> Inversion:
    (line, index), start = tied_line(project, entry), start_model(project, entry, control)
    wavelet, settings = well_tie(project, entry, control).wavelet, _settings(project, entry)
    return invert_trace(line.take(index), start, wavelet, settings, control=control)


def impedance_section(project: Project, entry: Entry, control: Control | None = None) -> Traces:
    (line, index), start = tied_line(project, entry), start_model(project, entry, control)
    wavelet, settings = well_tie(project, entry, control).wavelet, _settings(project, entry)
    return invert_line(line, index, start, wavelet, settings, control=control)


def _settings(project: Project, entry: Entry) -> InversionSettings:
    tie, fit, match = well_tie(project, entry), inversion_setup(entry).fit, tie_setup(entry).match
    window = fit.window or (float(tie.times[0]), float(tie.times[-1]))
    return replace(fit, scale=fit.scale or tie.scale, window=window, q=fit.q or match.q)
