"""A well's dipmeter run, the settings for processing it, and the dips that follow."""

from dataclasses import dataclass, replace

from lithostep.control import Control
from lithostep.dipmeter import DipResult, DipSettings, RunSettings, cluster_dips, correlate_pads
from lithostep.dipmeter.curves import recognised_pads
from lithostep.project.document import Entry, Part
from lithostep.project.memo import remembered
from lithostep.well import Well


@dataclass(frozen=True, eq=False)
class DipmeterRun:
    """Pad, caliper and orientation curves on their own fine depth axis."""

    curves: Well


DIPMETER = Part("dips.run", DipmeterRun)
DIP_SETTINGS = Part("dips.settings", DipSettings)
PARTS = (DIPMETER, DIP_SETTINGS)
_correlated = remembered(correlate_pads)
_clustered = remembered(cluster_dips)


def dip_settings(entry: Entry) -> DipSettings:
    return entry.get(DIP_SETTINGS) or DipSettings()


def pad_well(entry: Entry) -> Well:
    """The run that was added to the well, or else the well itself."""
    run = entry.get(DIPMETER)
    return run.curves if run else entry.well


def has_pads(entry: Entry) -> bool:
    """Whether there are pad curves, or curves fine enough that the user may name them as such."""
    well = entry.well
    fine = len(well.curves) >= 5 and well.step * well.metres_per_unit < 0.011
    return bool(
        DIPMETER.key in entry.parts or any(dip_settings(entry).run.pads) or any(recognised_pads(well)) or fine
    )


def with_dipmeter_run(entry: Entry, run: Well) -> Entry:
    """A copy that holds this run, with its depths in the well's unit."""
    depth = run.depth * (run.metres_per_unit / entry.well.metres_per_unit)
    curves = Well(run.name, depth, entry.well.depth_unit, run.curves, run.header, synthetic=run.synthetic)
    entry = (
        replace(entry, well=replace(entry.well, notes=(*entry.well.notes, *run.notes)))
        if run.notes
        else entry
    )
    if settings := entry.get(DIP_SETTINGS):
        # Another run's curve names and tool settings do not hold for this one.
        entry = entry.with_part(DIP_SETTINGS, replace(settings, run=RunSettings()))
    return entry.with_part(DIPMETER, DipmeterRun(curves))


def computed_dips(entry: Entry, control: Control | None = None) -> DipResult:
    """A change to the clustering alone does not correlate again."""
    settings = dip_settings(entry)
    levels = _correlated(pad_well(entry), settings.run, settings.correlation, control=control)
    return _clustered(levels, settings, control=control)
