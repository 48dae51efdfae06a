"""From the hung wells to the scene of any run of them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lithostep.phrases import listed
from lithostep.project import Project, TrackLayout, TrackSpec
from lithostep.project.panel_geometry import DrawnTop, gap_widths, joined_layers
from lithostep.project.panel_tracks import SCALED_WELLS, SharedTracks, shared_tracks
from lithostep.project.section import SECTION, SectionSettings
from lithostep_app.views.tracks.scene import Banner, Item, Scene, Track
from lithostep_app.workspaces.correlation.background import Background, Task
from lithostep_app.workspaces.correlation.between import Beds, Zones
from lithostep_app.workspaces.correlation.hanging import Hung, Panel, hang_wells
from lithostep_app.workspaces.correlation.items import WellTops
from lithostep_app.workspaces.correlation.well_columns import DEPTH_WIDTH, computed_task, well_columns

# In track widths.
_GAP, _MEDIAN_GAP = 1.25, 2.2
_METRES_PER_MILE = 1609.344


def distance_text(metres: float, unit: str) -> str:
    if not math.isfinite(metres):
        return ""
    small, large, name = (0.3048, _METRES_PER_MILE, "mi") if unit == "ft" else (1.0, 1000.0, "km")
    if metres < large:
        return f"{metres / small:.0f} {unit}"
    return f"{metres / large:.{1 if metres < 100 * large else 0}f} {name}"


class PanelScenes:
    """Only the wells that are asked for are given items, and those are kept until the well changes."""

    def __init__(self, background: Background) -> None:
        self._background = background
        self.shared = SharedTracks(TrackLayout(), ())
        self._scaled: object = None
        self._columns: dict[int, tuple[object, tuple[Track, ...], tuple[str, ...]]] = {}
        self._zones: dict[int, Zones] = {}
        self.take(Project(), hang_wells(Project(), {}))

    def take(self, project: Project, panel: Panel) -> None:
        self.panel, settings = panel, panel.settings
        self._joining = project.get(SECTION) or SectionSettings()
        logged = [entry.well for entry in project.entries if entry.well.curves]
        sample = logged[:: len(logged) // SCALED_WELLS + 1]
        scaled = (settings.tracks, settings.layout, settings.curves, [well.curves for well in sample])
        if scaled != self._scaled:
            self._scaled, self.shared = scaled, shared_tracks(settings, sample)
        self._zones = {}
        self._columns = {key: held for key, held in self._columns.items() if key in panel.places}
        self.well_width = DEPTH_WIDTH + sum(track.width for track in self.shared.layout.tracks)
        by_distance = settings.spacing == "distance"
        gaps = (
            _MEDIAN_GAP * gap_widths(panel.distances) if by_distance else np.full(len(panel.distances), _GAP)
        )
        # A well that stands alone has its tops named beside it.
        self._gaps = np.append(gaps, _GAP * (len(panel.wells) == 1))
        self.starts = np.append(0, np.cumsum(self._gaps + self.well_width))
        """Where each well starts, in track widths, and where the last ends."""

    @property
    def tracks_per_well(self) -> int:
        """With its measured depths and the gap that follows it."""
        return len(self.shared.layout.tracks) + 2

    def tasks(self, places: range) -> list[Task]:
        tracks = (computed_task(self.panel.wells[place].entry, self.shared) for place in places)
        return list(filter(None, (*tracks, *map(self._beds_task, places[:-1]))))

    def problems(self, places: range) -> Iterator[str]:
        for task in self.tasks(places):
            if self._background.is_done(task) and (error := self._background.outcome(task).error):
                assert isinstance(task.slot, tuple)
                wells = (self.panel.wells[self.panel.places[key]] for key in task.slot[1:])
                yield f"No {task.slot[0]} for {' to '.join(hung.title for hung in wells)}: {error}"

    def scene(
        self,
        places: range,
        dragged: Hung | None = None,
        chosen: tuple[int, DrawnTop] | None = None,
        current: int | None = None,
    ) -> Scene:
        """`dragged` stands in for its well. The top `chosen` and the well `current` stand out."""
        panel = self.panel
        wells = [panel.wells[place] for place in places]
        wells = [dragged if dragged and dragged.entry.id == hung.entry.id else hung for hung in wells]
        tracks: list[Track] = []
        banners = []
        for place, hung, following in zip(places, wells, [*wells[1:], None], strict=False):
            columns, unscaled = self._columns_of(hung)
            lit = (chosen[1],) if chosen and chosen[0] == hung.entry.id else ()
            ordered = sorted(hung.tops, key=lambda top: (top.depth, panel.order.get(top.key, 0)))
            tops = WellTops(tuple(ordered), panel.colours, lit, datum=panel.settings.flatten.casefold())
            cautions = ", ".join((*hung.cautions, *[f"own scale: {listed(unscaled)}"] * bool(unscaled)))
            colour = "accent" if hung.entry.id == current else "text"
            span = len(tracks), len(tracks) + len(columns) - 1
            banners.append(Banner(*span, hung.title, cautions, colour, "warning"))
            for index, column in enumerate(columns):
                # The numbers of the first column stay legible over the tops.
                items = (*column.items, replace(tops, remarks=index == 1)) if index else (tops, *column.items)
                tracks.append(Track(column.spec, items, hung.axis))
            if following:
                banners.append(Banner(len(tracks), len(tracks), remark=self._distance(place)))
            if following or len(places) == 1:
                width = self._gaps[place] or _GAP
                tracks.append(Track(TrackSpec(width=width), self._between(place, hung, following)))
        return Scene(self._title(wells), panel.axis, panel.extent, tuple(tracks), banners=tuple(banners))

    def _title(self, wells: Sequence[Hung]) -> str:
        names = " to ".join(hung.title for hung in wells[:: max(len(wells) - 1, 1)])
        return f"{names}, flattened on {self.panel.datum.name}" if self.panel.datum else names

    def _distance(self, place: int) -> str:
        text = distance_text(self.panel.distances[place], self.panel.axis.unit)
        return text or "unknown" * (self.panel.settings.spacing == "distance")

    def _columns_of(self, hung: Hung) -> tuple[tuple[Track, ...], tuple[str, ...]]:
        entry = hung.entry
        task = computed_task(entry, self.shared)
        computed = self._background.outcome(task).value if task else None
        key = (entry.well, self.shared, computed)
        if self._columns.get(entry.id, (None,))[0] != key:
            self._columns[entry.id] = (key, *well_columns(entry, self.shared, computed))
        return self._columns[entry.id][1:]

    def _beds_task(self, place: int) -> Task | None:
        if self.panel.settings.fill != "layers":
            return None
        left, right = (hung.entry for hung in self.panel.wells[place : place + 2])
        work = partial(joined_layers, left, right, self._joining)
        return Task(("layers", left.id, right.id), (left, right, self._joining), "Joining layers", work)

    def _between(self, place: int, left: Hung, right: Hung | None) -> tuple[Item, ...]:
        panel, zones = self.panel, self._zones.get(place)
        if zones is None or zones.left is not left or zones.right is not right:
            filled = panel.settings.fill == "zones"
            zones = self._zones[place] = Zones(left, right, panel.markers, panel.order, filled)
        if right and (task := self._beds_task(place)) and (beds := self._background.outcome(task).value):
            edges = np.array([left.axis.forward(beds[0][0]), right.axis.forward(beds[0][1])])
            return Beds(edges, beds[1], outdated=not self._background.is_done(task)), zones
        return (zones,)
