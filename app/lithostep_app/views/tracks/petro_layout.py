"""The standard tracks of a petrophysical interpretation."""

from dataclasses import replace

from lithostep import Well
from lithostep.project import Entry
from lithostep.project.display.layout import FLAG_WIDTH, TrackLayout, TrackSpec, default_layout
from lithostep.project.display.shading import Remainder, Shading
from lithostep.project.display.styles import CurveStyle
from lithostep.project.memo import remembered
from lithostep.project.petrophysics import PREFIX, petro_settings
from lithostep.project.plugs import best_name

_OIL, _WATER, _SHALE, _SAND, _PLUGS = "#2f9e44", "#d6f1ff", "#9aa58c", "#f6dd6b", "#30363d"


def petro_layout(entry: Entry) -> TrackLayout:
    """The logs, then porosity, saturation, permeability, volumes and flags, with plugs if there are any."""
    chosen = tuple(each.curve for each in petro_settings(entry).logs)
    return _layout(entry.well, chosen, best_name(entry, "porosity"), best_name(entry, "permeability"))


@remembered
def _layout(
    well: Well, chosen: tuple[str, ...], plug_porosity: str | None, plug_perm: str | None
) -> TrackLayout:
    sonic, gamma = well.best_of("sonic"), well.best_of("gamma")
    spare = sonic.name if sonic and well.best_of("density") and sonic.name not in chosen else None
    logs = [track for track in default_layout(well, filter(None, chosen)).tracks if track.names != (spare,)]
    for place, track in enumerate(logs):
        if gamma and gamma.name in track.names:
            fill = Shading(gamma.name, "right", colour_scale="sand to shale", opacity=0.65, label="Gamma")
            logs[place] = replace(track, shadings=(fill,))
    total, effective = _style("PHIT", 0.5, 0, "#1d2329"), _style("PHIE", 0.5, 0, "#0f6f9e")
    # Only net rock is shaded: the equations find hydrocarbons in shale too.
    sw, net_sw = _style("SW", 1, 0, "#8d97a3"), _style("SWNET", 1, 0, "#1f62d0", label="Net SW")
    perm = _style("PERM", 0.01, 10000, "#a23b72", logarithmic=True)
    volumes = (
        _style("VSH", 0, 1, _SHALE, look="volume", pattern="dashes", label="Shale"),
        _style("VSAND", 0, 1, _SAND, look="volume", label="Sand"),
        _style("VCARB", 0, 1, "#86bdec", look="volume", pattern="bricks", label="Lime"),
        _style("COAL", 0, 1, "#3a3a3a", look="volume", label="Coal"),
        _style("BVH", 0, 1, _OIL, look="volume", label="Oil, gas"),
    )
    flags = (
        _style("BADHOLE", 0, 1, "#6b7480", look="flag", label="Bad hole"),
        _style("NET", 0, 1, "#e0a800", look="flag"),
        _style("PAY", 0, 1, "#d12b2b", look="flag"),
    )
    return TrackLayout(
        (
            *logs,
            TrackSpec(_with_plugs((total, effective), plug_porosity)),
            TrackSpec(
                (sw, net_sw),
                width=0.7,
                shadings=(Shading(net_sw.curve, "left", colour=_OIL, opacity=0.35, label="Oil, gas"),),
            ),
            TrackSpec(_with_plugs((perm,), plug_perm), width=0.9),
            TrackSpec(volumes, width=1.1, remainder=Remainder("Water", _WATER)),
            TrackSpec(flags, width=len(flags) * FLAG_WIDTH),
        )
    )


def _style(name: str, left: float, right: float, colour: str, **more: object) -> CurveStyle:
    return replace(CurveStyle(PREFIX + name, left, right, colour=colour, wrap=False), **more)  # type: ignore[arg-type]


def _with_plugs(styles: tuple[CurveStyle, ...], name: str | None) -> tuple[CurveStyle, ...]:
    return (*styles, replace(styles[0], curve=name, colour=_PLUGS, look="points")) if name else styles
