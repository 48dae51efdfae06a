"""The Drift workspace: joins the tracks, panels and tables to the calibration."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lithostep import Control, LayerModel, SettingError
from lithostep.arrays import Floats
from lithostep.formats.results.velocity import (
    write_calibrated_las,
    write_drift,
    write_knees,
)
from lithostep.project import Entry
from lithostep.project.blocking import layer_model
from lithostep.project.drift import (
    CHECKSHOTS,
    DRIFT_TRACKS,
    calibration,
    has_sonic,
    knee_boundaries,
)
from lithostep.project.vsp import as_checkshots, has_vsp
from lithostep.velocity import Calibration
from lithostep.velocity.description import describe_calibration
from lithostep.velocity.sonic import lack_of_sonic
from lithostep_app.dialogs.well_editing.curve_dialog import CurveDialog
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.checkshots.levels_page import level_near
from lithostep_app.views.checkshots.relations import RelationsPage
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.tracks.scene import Scene
from lithostep_app.views.tracks.tools import Pointer
from lithostep_app.views.tracks.well_tracks import WellTracks, whole_well
from lithostep_app.views.tracks.workspace import TracksWorkspace
from lithostep_app.views.workspace import Export, Workspace
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.workspaces.drift.backdrop import Backdrop
from lithostep_app.workspaces.drift.editor import Editor
from lithostep_app.workspaces.drift.knee_tool import KneeTool
from lithostep_app.workspaces.drift.panels import InputsPanel, KneesPanel
from lithostep_app.workspaces.drift.scene import (
    OWN_KINDS,
    RESIDUAL,
    checked_interval,
    drift_layout,
    with_calibration,
)
from lithostep_app.workspaces.drift.tables import CheckshotsPage, KneesPage


def _layers(entry: Entry, control: Control) -> tuple[LayerModel, Floats]:
    return layer_model(entry, control), knee_boundaries(entry, control)


class DriftWorkspace(TracksWorkspace[Calibration]):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Calibrating the sonic")
        self.editor = editor = Editor(session, self.feed)
        self.layers: Feed[tuple[LayerModel, Floats]] = Feed(session.jobs, "Fitting layers", self)
        self.tracks = WellTracks(session, DRIFT_TRACKS, drift_layout, self._dress, OWN_KINDS, whole_well)
        self._undressed: Scene | None = None
        self.tool = KneeTool(editor, self.tracks.view)
        self.tracks.view.tools.insert(0, self.tool)
        Backdrop(self.tracks.view, lambda: self.tool.dragging and editor.trial is not None)
        self.knees_panel = KneesPanel(editor)
        self.inputs_panel = InputsPanel(editor)
        self.knees = KneesPage(editor)
        self.checkshots = CheckshotsPage(editor.toggle_levels)
        self.panels = {"Knees": self.knees_panel, "Inputs": self.inputs_panel}
        self.tables = {"Knees": self.knees, "Checkshots": self.checkshots}
        self.relations = self.tables["Time-depth"] = RelationsPage(session)
        self.assemble(self.tracks)
        editor.changed.connect(self._follow_editor)
        self.layers.changed.connect(self._show_layers)
        self.tracks.view.clicked.connect(self._click)
        self.knees.table.picked.connect(self._pick_knee)
        self.checkshots.table.picked.connect(self._pick_level)
        follow_view(
            self.session, self.tracks.view, self.knees.table, self.checkshots.table, self.relations.tops
        )

    def refresh(self) -> None:
        entry, subject = self.session.entry, self.session.subject
        for page in self.pages:
            page.setEnabled(entry is not None)
        if entry and has_sonic(entry) and entry.get(CHECKSHOTS):
            self.feed.request(subject, partial(calibration, entry))
            self.layers.request(subject, partial(_layers, entry))
            if self.feed.value is None:
                self.editor.trial = self.editor.knee = self.editor.level = None
            self.tracks.refresh()
        else:
            self.editor.trial = None
            self.feed.clear()
            self.layers.clear()
        self.show_result()

    def exports(self) -> list[Export]:
        entry, made = self.session.entry, self.feed.value
        if entry is None or self.feed.error or (entry.get(CHECKSHOTS) is None and not has_sonic(entry)):
            return []
        if made is None:
            return self.relations.exports()
        return [
            Export(
                "Calibrated sonic", "calibrated", (".las",), lambda path: write_calibrated_las(path, made)
            ),
            *self.relations.exports(),
            Export("Knees", "knees", (".csv",), lambda path: write_knees(path, made)),
            Export("Drift points", "drift", (".csv",), lambda path: write_drift(path, made)),
            Export("This view", "drift", PICTURE_SUFFIXES, self.tracks.view.save),
        ]

    def describe(self) -> list[str]:
        return describe_calibration(self.feed.good) if self.feed.good else []

    def show_result(self) -> None:
        entry, made, error = self.session.entry, self.editor.calibration, self.feed.error
        if entry is None:
            self.offer(
                "No well", "Drift compares a sonic with checkshots.", {"Open logs…": self.asking_for("logs")}
            )
            return
        if not self._offer_what_lacks(entry):
            self.tracks.redraw()
            if made:
                self.frame_once(*checked_interval(made))
            failing = made is not None and any(segment.problem for segment in made.segments)
            self.show_tracks(made.notes if made else (), "error" if failing else "warning")
        for page in (self.knees_panel, self.inputs_panel, self.knees, self.checkshots):
            if page.isVisible():
                page.refresh(made, error)
        if (knee := self.editor.selected) is not None and knee not in self.knees.table.selected_rows():
            self.knees.table.select_row(knee)

    def _follow_editor(self) -> None:
        """During a drag the tables wait, for speed, and the notes, whose height would move the tracks."""
        if self.tool.dragging and self.editor.trial and self._undressed:
            self.tracks.view.show_scene(self._dress(self._undressed))
            self.knees_panel.show_outcome(self.editor.trial)
        else:
            self.show_result()

    def _offer_what_lacks(self, entry: Entry) -> bool:
        error = self.feed.error
        load = {"Load checkshots…": self.asking_for("checkshots")}
        field = error.field if isinstance(error, SettingError) else ""
        if not has_sonic(entry) and entry.well.best_of("shear"):
            ways: dict[str, Callable[[], object]] = {
                "Add logs…": self.asking_for("logs"),
                "Check the curves' families…": partial(self.session.sheet_requested.emit, "Curves"),
            }
            self.offer("No compressional sonic", lack_of_sonic(entry.well), ways)
        elif entry.get(CHECKSHOTS) is None:
            picks = {"Use the VSP's first breaks": self._use_vsp} if has_vsp(entry) else {}
            self.offer(
                "No checkshots", "Drift needs a table of depths and times for this well.", load | picks
            )
        elif not has_sonic(entry):
            text = "The checkshots give two-way time already. Drift needs a sonic log as well."
            self.offer("No sonic log", text, {"Add logs…": self.asking_for("logs")})
        elif field == "times":
            mends = {
                "Halve the times": partial(self.editor.scale_times, 0.5),
                "Double the times": partial(self.editor.scale_times, 2),
            }
            self.offer("The times do not fit", str(error), (mends if "-way" in str(error) else {}) | load)
        elif field == "reference":
            self.offer("The depth reference is not known", str(error), {"Set its height…": self.show_header})
        elif error and self.feed.value is None:
            sonic = entry.well.find(self.editor.settings.sonic) or entry.well.best_of("sonic")
            doubted = (
                {"Set its unit…": partial(self._ask_unit, sonic.name)} if sonic and sonic.unit_doubt else {}
            )
            self.offer("The sonic cannot be calibrated", str(error), doubted)
        else:
            return False
        return True

    def _ask_unit(self, curve: str) -> None:
        CurveDialog(self.session, self, curve).open()

    def _use_vsp(self) -> None:
        self.session.edit_entry("Use first breaks as checkshots", as_checkshots(self.editor.entry))

    def _show_layers(self) -> None:
        if self.layers.good:
            self.editor.boundaries = self.layers.good[1]
        else:
            self.editor.boundaries = self.editor.boundaries[:0]
        self.tracks.redraw()

    def _dress(self, scene: Scene) -> Scene:
        editor, made, self._undressed = self.editor, self.editor.calibration, scene
        if made is None:
            return scene
        layers = self.layers.value[0] if self.layers.value else None
        snaps = editor.snap_depths if self.tool.dragging and editor.settings.snap else None
        dressed = with_calibration(scene, made, layers, editor.selected, editor.level, snaps)
        return replace(dressed, stale=self.feed.stale and editor.trial is None)

    def _click(self, pointer: Pointer) -> None:
        made = self.editor.calibration
        if made is None:
            return
        on_points = pointer.track is not None and pointer.track.spec.kind == RESIDUAL
        if on_points and (level := level_near(made.drift.levels, pointer)) is not None:
            self.editor.select(level=level)
            self.checkshots.table.select_row(level)
        else:
            inside = (
                i for i, segment in enumerate(made.segments) if segment.top <= pointer.depth < segment.base
            )
            index = next(inside, None)
            self.editor.select(None if index == self.editor.selected else index)

    def _pick_knee(self, index: int) -> None:
        self.editor.knee, self.editor.level = index, None
        self.tracks.view.reveal(*[self.editor.knees[index].depth] * 2)
        self.tracks.redraw()
        self.knees_panel.refresh(self.editor.calibration, self.feed.error)

    def _pick_level(self, index: int) -> None:
        if made := self.editor.calibration:
            self.editor.knee, self.editor.level = None, index
            self.tracks.redraw()
            self.tracks.view.reveal(*[float(made.drift.levels.md[index])] * 2)


def create(session: Session) -> Workspace:
    return DriftWorkspace(session)
