"""The VSP workspace: joins the tracks, panels and tables to the first breaks and their velocities."""

from dataclasses import replace
from functools import partial

import numpy as np

from lithostep import SettingError
from lithostep.formats.results.velocity import write_levels, write_velocities
from lithostep.formats.seismic import write_seismic
from lithostep.project import Entry
from lithostep.project.drift import CHECKSHOTS
from lithostep.project.vsp import VSP_PICKS, VSP_TRACKS, has_vsp
from lithostep.velocity.description import describe_velocities
from lithostep_app.model.session import Session
from lithostep_app.views.checkshots.levels_page import level_near
from lithostep_app.views.tracks.following import follow_view
from lithostep_app.views.tracks.scene import Scene
from lithostep_app.views.tracks.tools import Pointer
from lithostep_app.views.tracks.well_tracks import WellTracks, whole_well
from lithostep_app.views.tracks.workspace import TracksWorkspace
from lithostep_app.views.workspace import Export, Workspace
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.workspaces.vsp.corridor import CorridorPanel
from lithostep_app.workspaces.vsp.editor import Editor
from lithostep_app.workspaces.vsp.panels import InputsPanel, LayersPage, PicksPage, VelocityPanel
from lithostep_app.workspaces.vsp.pick_tool import PickTool
from lithostep_app.workspaces.vsp.scene import (
    ALIGNED,
    OWN_KINDS,
    RESIDUAL,
    TIMES,
    picked_interval,
    vsp_layout,
    with_vsp,
)
from lithostep_app.workspaces.vsp.shown import Shown, compute


class VspWorkspace(TracksWorkspace[Shown]):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Fitting velocities")
        self.editor = editor = Editor(session, self.feed)
        self.tracks = WellTracks(session, VSP_TRACKS, vsp_layout, self._dress, OWN_KINDS, whole_well)
        self.tracks.view.tools.insert(0, PickTool(editor, self.tracks.view))
        self.velocity_panel = VelocityPanel(editor)
        self.inputs_panel = InputsPanel(editor)
        self.corridor_panel = CorridorPanel(session)
        self.layers = LayersPage()
        self.picks = PicksPage(editor)
        self.panels = {
            "Velocities": self.velocity_panel,
            "Corridor": self.corridor_panel,
            "Inputs": self.inputs_panel,
        }
        self.tables = {"Layers": self.layers, "First breaks": self.picks}
        self.assemble(self.tracks)
        editor.changed.connect(self.show_result)
        self.tracks.view.clicked.connect(self._click)
        self.picks.table.picked.connect(self._pick_level)
        follow_view(session, self.tracks.view, self.layers.table, self.picks.table)

    def refresh(self) -> None:
        entry = self.session.entry
        for page in self.pages:
            page.setEnabled(entry is not None)
        if entry and has_vsp(entry):
            self.feed.request(self.session.subject, partial(compute, entry))
            if self.feed.value is None:
                self.editor.trial = self.editor.level = None
            self.tracks.refresh()
        else:
            self.feed.clear()
        self.show_result()

    def exports(self) -> list[Export]:
        shown = self.feed.value
        if shown is None or self.feed.error:
            return []
        model, corridor = shown.model, shown.corridor
        traces = {"Corridor stack": corridor.stack, "Upgoing waves": corridor.upgoing} if corridor else {}
        return [
            *(
                [Export("Velocities", "velocities", (".csv",), partial(write_velocities, model=model))]
                if model
                else []
            ),
            Export(
                "First breaks, vertical",
                "first_breaks",
                (".csv",),
                partial(write_levels, levels=shown.levels),
            ),
            *(
                Export(title, title.split()[0].lower(), (".sgy", ".csv"), partial(write_seismic, traces=held))
                for title, held in traces.items()
            ),
            Export("This view", "vsp", PICTURE_SUFFIXES, self.tracks.view.save),
        ]

    def describe(self) -> list[str]:
        if not (shown := self.feed.good):
            return []
        stack = [shown.corridor.describe(), *shown.corridor.notes] if shown.corridor else []
        return [*(describe_velocities(shown.model) if shown.model else ()), *stack]

    def show_result(self) -> None:
        entry, shown, level = self.session.entry, self.feed.value, self.editor.level
        if not self._offer_what_lacks(entry) and shown:
            self.tracks.redraw()
            self.frame_once(*picked_interval(shown))
            notes = shown.model.notes if shown.model else (str(shown.problem),)
            self.show_tracks(notes, "warning" if shown.model else "error")
        for page in (self.velocity_panel, self.corridor_panel, self.inputs_panel, self.layers, self.picks):
            if entry and page.isVisible():
                page.refresh(shown, self.feed.error or (shown.problem if shown else None))
        if level is not None and level not in self.picks.table.selected_rows():
            self.picks.table.select_row(level)

    def _offer_what_lacks(self, entry: Entry | None) -> bool:
        error = self.feed.error
        load = {
            "Load first breaks…": self.asking_for("vsp"),
            "Load VSP traces…": self.asking_for("vsp traces"),
        }
        if entry is None or not has_vsp(entry):
            shots = entry.get(CHECKSHOTS) if entry else None
            borrow = partial(self.session.set_part, "Use checkshots as first breaks", VSP_PICKS, shots)
            text = "Interval velocities need a table of first breaks, or VSP traces in SEG-Y to pick them on."
            self.offer("No VSP", text, load | ({"Use the checkshots": borrow} if shots else {}))
        elif isinstance(error, SettingError) and error.field == "reference":
            self.offer("The depth reference is not known", str(error), {"Set its height…": self.show_header})
        elif self.feed.value is None:
            self.offer("No first breaks" if error else "", str(error or ""), load if error else {})
        else:
            return False
        return True

    def _dress(self, scene: Scene) -> Scene:
        editor, shown = self.editor, self.feed.value
        if shown is None:
            return scene
        return replace(with_vsp(scene, shown, editor.trial, editor.level), stale=self.feed.stale)

    def _click(self, pointer: Pointer) -> None:
        shown = self.feed.value
        if shown and pointer.track and pointer.track.spec.kind in (TIMES, ALIGNED, RESIDUAL):
            self.editor.select(level_near(shown.levels, pointer))
        elif shown and shown.model and shown.model.tops[0] <= pointer.depth < shown.model.bases[-1]:
            layer = int(np.searchsorted(shown.model.bases, pointer.depth, side="right"))
            self.editor.select()
            self.layers.table.select_row(layer)
            self.session.select_depths((float(shown.model.tops[layer]), float(shown.model.bases[layer])))

    def _pick_level(self, level: int) -> None:
        self.editor.level = level
        self.tracks.redraw()


def create(session: Session) -> Workspace:
    return VspWorkspace(session)
