"""The tracks that show a mineral model."""

from dataclasses import replace

from lithostep.blocking.lithology.components import LOGS
from lithostep.minerals import COMPONENTS
from lithostep.minerals.inversion import allowed_components
from lithostep.minerals.model import GREAT_MISFIT
from lithostep.minerals.readings import readable_curves
from lithostep.project import Entry
from lithostep.project.display.layout import TrackLayout, TrackSpec, default_layout
from lithostep.project.display.shading import Shading
from lithostep.project.display.styles import CurveStyle, default_style
from lithostep.project.minerals import PREFIX, mineral_settings

# Apart from every log's own colour. The dark theme lightens it.
_REBUILT = "#20242a"
_MISFIT, _TOO_GREAT = "#808890", "#e03131"
_VOLUMES_WIDTH, _MISFIT_WIDTH = 2.0, 0.7


def minerals_layout(entry: Entry) -> TrackLayout:
    """The volumes, each measured log under its rebuilt one, and the misfit. Nothing is solved here."""
    settings = mineral_settings(entry)
    components = [COMPONENTS[name] for name in allowed_components(entry.well, settings)]
    if not components:
        return default_layout(entry.well)
    volumes = tuple(
        CurveStyle(
            PREFIX + each.name.upper(),
            0.0,
            1.0,
            colour=each.colour,
            look="volume",
            pattern=each.pattern,
            label=each.name.capitalize(),
        )
        for each in components
    )
    logs = []
    for family, curve in readable_curves(entry.well, settings).items():
        measured = replace(default_style(curve), dashed=False, wrap=False)
        rebuilt = replace(
            measured, curve=PREFIX + LOGS[family].mnemonic, colour=_REBUILT, dashed=True, label="Rebuilt"
        )
        logs.append(TrackSpec((measured, rebuilt)))
    misfit = CurveStyle(PREFIX + "MISFIT", 0.0, 2 * GREAT_MISFIT, colour=_MISFIT, wrap=False, label="Misfit")
    great = Shading(
        misfit.curve, "value", value=GREAT_MISFIT, side="higher", colour=_TOO_GREAT, label="Poor fit"
    )
    return TrackLayout(
        (
            TrackSpec(volumes, width=_VOLUMES_WIDTH),
            *logs,
            TrackSpec((misfit,), width=_MISFIT_WIDTH, shadings=(great,)),
        )
    )
