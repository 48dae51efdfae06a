"""Which tracks a depth view shows, and at what scales."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from lithostep.project.display.overlays import family_key, matched_scales, moved_for_matrix, pairs
from lithostep.project.display.shading import Remainder, Shading, crossover
from lithostep.project.display.styles import CurveStyle, default_style
from lithostep.project.document import Part
from lithostep.well import FAMILIES, Curve, Well

FLAG_WIDTH = 0.16
"""The width of a track for each flag in it."""


@dataclass(frozen=True)
class TrackSpec:
    """One track of a depth view.

    Parameters
    ----------
    curves : tuple of CurveStyle, optional
        The curves on it.
    kind : str, optional
        "curves", or another kind that a workspace provides, such as "rock".
    width : float, optional
        Relative to the other tracks.
    shadings : tuple of Shading, optional
        Painted in this order, over the volumes and under the lines.
    remainder : Remainder, optional
        What fills the room that its stacked volumes leave. By default nothing.
    """

    curves: tuple[CurveStyle, ...] = ()
    kind: str = "curves"
    width: float = 1.0
    shadings: tuple[Shading, ...] = ()
    remainder: Remainder | None = None

    @property
    def names(self) -> tuple[str, ...]:
        """The curves that it draws, or takes colours from."""
        shaded = (name for shading in self.shadings for name in shading.names)
        return tuple(dict.fromkeys((*(style.curve for style in self.curves), *shaded)))

    def with_curves(self, curves: Iterable[CurveStyle]) -> "TrackSpec":
        """Put other curves on the track, in a copy.

        Parameters
        ----------
        curves : iterable of CurveStyle
            In place of all that it has.

        Returns
        -------
        TrackSpec
            Without the shadings that have lost a bound.
        """
        curves = tuple(curves)
        held = {style.curve for style in curves}
        shadings = tuple(shading for shading in self.shadings if held.issuperset(shading.between))
        return replace(self, curves=curves, shadings=shadings)


@dataclass(frozen=True)
class TrackLayout:
    """The tracks of a depth view.

    Parameters
    ----------
    tracks : tuple of TrackSpec, optional
        From left to right.
    """

    tracks: tuple[TrackSpec, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """The curves that its tracks need."""
        return tuple(dict.fromkeys(name for track in self.tracks for name in track.names))

    def with_track(self, index: int, track: TrackSpec | None) -> "TrackLayout":
        """Replace or remove a track, in a copy.

        Parameters
        ----------
        index : int
            Its place, from 0.
        track : TrackSpec or None
            None removes it.

        Returns
        -------
        TrackLayout
            The copy.
        """
        middle = () if track is None else (track,)
        return replace(self, tracks=(*self.tracks[:index], *middle, *self.tracks[index + 1 :]))

    def inserting(self, index: int, track: TrackSpec) -> "TrackLayout":
        """Add a track, in a copy.

        Parameters
        ----------
        index : int
            The place that it takes, from 0.
        track : TrackSpec
            The new track.

        Returns
        -------
        TrackLayout
            The copy.
        """
        return replace(self, tracks=(*self.tracks[:index], track, *self.tracks[index:]))

    def has(self, kind: str) -> bool:
        """Whether there is a track of a kind.

        Parameters
        ----------
        kind : str
            As `TrackSpec.kind`.

        Returns
        -------
        bool
            True if there is one.
        """
        return any(track.kind == kind for track in self.tracks)

    def shows(self, curve: str) -> bool:
        """Whether a curve is drawn.

        Parameters
        ----------
        curve : str
            Its exact name.

        Returns
        -------
        bool
            True if any track has it.
        """
        return any(style.curve == curve for track in self.tracks for style in track.curves)


@dataclass(frozen=True)
class AxisChoice:
    """The vertical axis of a well's depth views."""

    name: str = "MD"


AXIS = Part("axis", AxisChoice)
BLOCKING_TRACKS = Part("blocking.tracks", TrackLayout)
PARTS = (AXIS, BLOCKING_TRACKS)


def default_layout(well: Well, wanted: Iterable[str] = ()) -> TrackLayout:
    """A standard log print of the families that the well has, and a track for each `wanted` curve."""
    groups: dict[str, dict[str, CurveStyle]] = {}
    for family in FAMILIES.values():
        if family.track and (curve := well.best_of(family.key)):
            groups.setdefault(family.track, {})[family.key] = default_style(curve)
    if (porosity := well.best_of("density_porosity")) and not well.best_of("density"):
        groups.setdefault("porosity", {})["density_porosity"] = default_style(porosity)
    layout = TrackLayout(tuple(overlaid(well, TrackSpec(tuple(each.values()))) for each in groups.values()))
    for name in wanted:
        if name in well and not layout.shows(name):
            layout = layout.inserting(len(layout.tracks), track_of(default_style(well[name])))
    return layout


def track_of(style: CurveStyle) -> TrackSpec:
    """A track for one curve, which is narrow for a flag."""
    return TrackSpec((style,), width=FLAG_WIDTH if style.look == "flag" else 1.0)


def overlaid(well: Well, track: TrackSpec) -> TrackSpec:
    """The track with matching scales for the curves that are read against each other, and with the
    density-neutron crossover shaded. Curves whose units are in doubt are left as they are."""
    styles = {style.curve: style for style in track.curves}
    for resistivities in pairs(_logs(well, track), ("resistivity", "resistivity_medium")):
        styles |= matched_scales(resistivities, styles)
    shadings = track.shadings
    if pair := crossover_pair(well, track):
        styles |= matched_scales(pair, styles)
        names = [curve.name for curve in pair]
        shadings = tuple(each for each in shadings if set(each.between) != set(names))
        shadings += crossover(*names, as_porosity=family_key(pair[0]) != "density")
    return replace(track, curves=tuple(styles.values()), shadings=shadings)


def crossover_pair(well: Well, track: TrackSpec) -> tuple[Curve, Curve] | None:
    """A density and a neutron log of the track that can be put on matching scales."""
    # A density porosity has its rock built in, which no choice of scale undoes.
    porosities = [
        (density, neutron)
        for density, neutron in pairs(_logs(well, track), ("density_porosity", "neutron"))
        if len({density.matrix, neutron.matrix} - {""}) < 2
    ]
    return next(iter([*pairs(_logs(well, track), ("density", "neutron")), *porosities]), None)


def for_matrix(track: TrackSpec, curves: Iterable[Curve]) -> TrackSpec:
    """The track with its density scale moved to suit the rock that its neutron log is scaled for.

    Only if the two are shaded against each other, on scales that overlay for one of the usual rocks.
    """
    styles = {style.curve: style for style in track.curves}
    for pair in pairs([curve for curve in curves if curve.name in styles], ("density", "neutron")):
        if any(set(each.between) == {curve.name for curve in pair} for each in track.shadings):
            styles[pair[0].name] = moved_for_matrix(pair, styles)
    return replace(track, curves=tuple(styles.values()))


def _logs(well: Well, track: TrackSpec) -> list[Curve]:
    return [well[style.curve] for style in track.curves if style.curve in well]
