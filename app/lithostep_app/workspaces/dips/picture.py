"""The arrow plot of a well's dips, made without the window."""

from pathlib import Path

from PySide6.QtCore import QSizeF

from lithostep import Control
from lithostep.project import Entry
from lithostep_app.views.tracks.export import save_scene
from lithostep_app.views.tracks.well_scene import well_scene
from lithostep_app.workspaces.dips.scene import plot_layout, with_dips
from lithostep_app.workspaces.dips.shown import compute

_WIDTH = 1000
_LEAST_HEIGHT, _GREATEST_HEIGHT = 1200, 8000
_PIXELS_PER_LEVEL = 8


def save_plot(path: Path, entry: Entry) -> None:
    """The whole run, on a sheet that grows with its levels, so that gaps without dips show too."""
    shown, well = compute(entry, Control()), entry.well
    scene = with_dips(well_scene(well, plot_layout(entry)), shown, [], well.metres_per_unit)
    levels = shown.result.level_depths if shown.result else shown.chosen.dips.depth
    height = min(max(_PIXELS_PER_LEVEL * len(levels), _LEAST_HEIGHT), _GREATEST_HEIGHT)
    margin = shown.result.window if shown.result else 1
    save_scene(path, scene, (float(levels[0]) - margin, float(levels[-1]) + margin), QSizeF(_WIDTH, height))
