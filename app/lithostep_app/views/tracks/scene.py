"""What a depth view shows, free of any widget. Items place themselves by measured depth."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from typing import Any, ClassVar

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from lithostep import Control, Curve
from lithostep.arrays import Floats, significant
from lithostep.blocking import Rock
from lithostep.project import Entry
from lithostep.project.display.layout import TrackSpec
from lithostep_app.widgets.theme import Ink

_DIVISIONS = 10
_ROUND_STEPS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


@dataclass(frozen=True)
class Scale:
    """Values from a track's left edge to its right."""

    left: float
    right: float
    logarithmic: bool = False
    wrap: bool = False
    """Whether a line that leaves it comes in again at the other edge."""

    def share(self, values: Any) -> Any:
        """0 at the left edge and 1 at the right; NaN for what a logarithmic scale cannot show."""
        if not self.logarithmic:
            return (values - self.left) / (self.right - self.left)
        return np.log(np.where(values > 0, values, np.nan) / self.left) / np.log(self.right / self.left)

    def value(self, share: float) -> float:
        if self.logarithmic:
            return self.left * (self.right / self.left) ** share
        return self.left + share * (self.right - self.left)


def round_scale(values: Floats, least_span: float, margin: float = 0.0) -> Scale:
    """A scale with round grid lines that holds the values, with `margin` of their span on each side."""
    present = values[np.isfinite(values)]
    low, high = (float(present.min()), float(present.max())) if len(present) else (0.0, 0.0)
    span = max((high - low) * (1 + 2 * margin), least_span)
    middle = (low + high) / 2
    steps = np.outer([1, 10], _ROUND_STEPS).ravel() * 10 ** np.floor(np.log10(span / _DIVISIONS))
    lefts = np.round(middle / steps - _DIVISIONS / 2) * steps
    holding = (lefts <= middle - span / 2) & (lefts + _DIVISIONS * steps >= middle + span / 2)
    left, step = lefts[holding][0], steps[holding][0]
    return Scale(significant(left, 8) + 0.0, significant(left + _DIVISIONS * step, 8))


@dataclass(frozen=True, eq=False)
class Axis:
    """The vertical axis: measured depth itself, or increasing `values` at measured `depths`."""

    title: str
    unit: str
    depths: Floats | None = None
    values: Floats | None = None
    remark: str = ""
    """A limit of this axis that the user should know."""
    caption: str = ""
    """Whose values these are, under the title."""

    def forward(self, depth: Any) -> Any:
        return (
            depth
            if self.depths is None or self.values is None
            else _extended(depth, self.depths, self.values)
        )

    def back(self, value: Any) -> Any:
        return (
            value
            if self.depths is None or self.values is None
            else _extended(value, self.values, self.depths)
        )


def _extended(at: Any, known: Floats, values: Floats) -> Any:
    """Linear interpolation, carried on beyond the ends at the mean slope."""
    slope = (values[-1] - values[0]) / (known[-1] - known[0])
    return np.interp(at, known, values) + slope * (at - np.clip(at, known[0], known[-1]))


@dataclass(frozen=True, eq=False)
class Frame:
    """A rectangle that shows the axis from `top` to `base`."""

    rect: QRectF
    axis: Axis
    top: float
    base: float
    ink: Ink
    rows_per_pixel: float = 1.0
    """How finely the device resolves; curves keep the least and greatest value of each such row."""

    @cached_property
    def depths(self) -> tuple[float, float]:
        """The measured depths on view."""
        return float(self.axis.back(self.top)), float(self.axis.back(self.base))

    def y(self, depth: Any) -> Any:
        return self.y_on_axis(self.axis.forward(depth))

    def y_on_axis(self, value: Any) -> Any:
        return self.rect.top() + (value - self.top) * (self.rect.height() / (self.base - self.top))

    def depth_at(self, y: float) -> float:
        return float(
            self.axis.back(self.top + (y - self.rect.top()) / self.rect.height() * (self.base - self.top))
        )

    def x(self, scale: Scale, values: Any) -> Any:
        """Values off the scale run along the track's edge."""
        return self.across(np.clip(scale.share(values), 0, 1))

    def across(self, shares: Any) -> Any:
        return self.rect.left() + 1 + shares * (self.rect.width() - 2)

    def value_at(self, scale: Scale, x: float) -> float:
        return scale.value((x - self.rect.left() - 1) / (self.rect.width() - 2))

    def visible(self, depths: Floats) -> slice:
        """The part of increasing `depths` that is on view, and one more at each end."""
        first, last = np.searchsorted(depths, self.depths).tolist()
        return slice(max(first - 1, 0), last + 1)


@dataclass(frozen=True)
class Heading:
    """One line of a track's header. Colours here and in items are "#rrggbb" or a role of `Ink`."""

    title: str
    unit: str = ""
    scale: Scale | None = None
    colour: str = "text"
    dashed: bool = False
    points: bool = False
    lane: tuple[float, float] | None = None
    """For a flag: the shares of the track's width over which its name stands, in place of a line."""


@dataclass(frozen=True)
class Key:
    """What a fill means, in its track's header."""

    label: str
    colours: tuple[str, ...]
    opacity: float = 1.0
    pattern: str = "none"
    ends: tuple[float, float] | None = None
    """For a colour scale: the values of its first and last colour."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Item:
    """Something drawn in a track, or across all of them."""

    heading: Heading | None = None
    key: Key | None = None
    derived: bool = False
    """A computed result, which is dimmed while the scene is stale."""
    outdated: bool = False
    """Dimmed in any case."""
    steady: ClassVar[bool] = False
    """Whether its fields alone say how it looks, so that a picture of it may be kept."""

    def paint(self, painter: QPainter, frame: Frame) -> None:
        raise NotImplementedError

    def readout(self, depth: float) -> str:
        """Words for the status bar."""
        return ""

    def tip(self, top: float, base: float) -> str:
        """Words for a tooltip, about what lies between these depths."""
        return ""

    def legend(self) -> tuple[Rock, ...]:
        return ()


@dataclass(frozen=True)
class TrackKind:
    """A kind of track that is computed, and not drawn from a curve."""

    title: str
    width: float = 1.0
    items: Callable[[Entry, Control], tuple[Item, ...]] | None = None
    """Runs on a worker thread. None for a track that a workspace fills itself."""


@dataclass(frozen=True, eq=False)
class Track:
    """The grid follows the scale of the first item that has a heading."""

    spec: TrackSpec = field(default_factory=TrackSpec)
    items: tuple[Item, ...] = ()
    axis: Axis | None = None
    """Where wells stand side by side: from the measured depths of this track's well to the scene's axis."""
    curves: tuple[Curve, ...] = ()
    """Those that it draws, for the header's tooltip."""

    @property
    def headings(self) -> list[Heading]:
        return [item.heading for item in self.items if item.heading]

    @property
    def keys(self) -> list[Key]:
        return [item.key for item in self.items if item.key]

    @cached_property
    def ground(self) -> tuple[Item, ...]:
        """The lowest items, as far as a new result leaves them alone."""
        return tuple(takewhile(lambda item: item.steady and not item.derived, self.items))

    def adding(self, *items: Item) -> "Track":
        return replace(self, items=(*self.items, *items))


@dataclass(frozen=True)
class Banner:
    """Two lines over the headers of the tracks from `first` to `last`, such as a well's name and a remark."""

    first: int
    last: int
    title: str = ""
    remark: str = ""
    colour: str = "text"
    remark_colour: str = "faint"


@dataclass(frozen=True, eq=False)
class Scene:
    title: str
    axis: Axis
    extent: tuple[float, float]
    """The measured depths that can be scrolled to."""
    tracks: tuple[Track, ...] = ()
    overlays: tuple[Item, ...] = ()
    """Drawn across all tracks."""
    stale: bool = False
    focus: tuple[float, float] | None = None
    """The measured depths that hold the result, if far fewer than `extent`. A report prints only these."""
    banners: tuple[Banner, ...] = ()
    """A scene that has them shows several wells."""
    across: tuple[float, float] | None = None
    """The stretch of the tracks' summed widths that is on view. By default all of it."""
    fixed_legend: tuple[Rock, ...] | None = None
    """In place of the rocks that the tracks hold."""

    @cached_property
    def legend(self) -> tuple[Rock, ...]:
        if self.fixed_legend is not None:
            return self.fixed_legend
        rocks = {rock.name: rock for track in self.tracks for item in track.items for rock in item.legend()}
        return tuple(rocks.values())

    def adding(self, *overlays: Item) -> "Scene":
        return replace(self, overlays=(*self.overlays, *overlays))
