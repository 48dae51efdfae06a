"""The Section workspace: joins the panels and tables to the view."""

import html
from functools import partial

from PySide6.QtWidgets import QVBoxLayout

from lithostep.arrays import Floats
from lithostep.formats.inputs.picks import write_horizons, write_outlines
from lithostep.formats.results.section import write_section_layers
from lithostep.formats.seismic import SEISMIC_ENDINGS, write_seismic
from lithostep.phrases import listed
from lithostep.project.picks import horizon_times
from lithostep.project.section import Placed, Section, placed_wells, section_between_wells, section_inputs
from lithostep.project.well_overlay import calibrated_times
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.seismic_line.well_overlay import WellOverlay, WellRows
from lithostep_app.views.workspace import Export, Workspace
from lithostep_app.widgets.picture import PICTURE_SUFFIXES
from lithostep_app.workspaces.section.editor import Editor
from lithostep_app.workspaces.section.panels import CORRECTIONS, JOINS, DisplayPanel, ModelPanel
from lithostep_app.workspaces.section.picking import KIND_OF
from lithostep_app.workspaces.section.tables import PicksPage
from lithostep_app.workspaces.section.view import SectionsView
from lithostep_app.workspaces.section.wells_table import WellsPage

_MOST_NOTES = 3


class SectionWorkspace(Workspace):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = editor = Editor(session, self)
        self.section: Feed[Section] = Feed(session.jobs, "Joining the wells", self)
        self.horizons: Feed[dict[str, Floats]] = Feed(session.jobs, "Following horizons", self)
        self.overlay = WellOverlay(session, self)
        self.view = SectionsView(editor)
        self.model_panel = ModelPanel(editor, (self.view.measured, self.view.model))
        self.display_panel = DisplayPanel(editor)
        self.well_rows = WellRows(self.display_panel, session)
        self.wells = WellsPage(editor)
        self.picks = {
            kind: PicksPage(editor, kind, partial(self.view.start, tool)) for tool, kind in KIND_OF.items()
        }
        self.panels = {"Model": self.model_panel, "Display": self.display_panel}
        self.tables = {
            "Wells": self.wells,
            **dict(zip(("Horizons", "Faults", "Facies units"), self.picks.values(), strict=True)),
        }
        self._placed: list[Placed] = []
        self._modelled: object = None
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.view)
        for signal in (self.section.changed, self.horizons.changed, self.overlay.changed, editor.chosen):
            signal.connect(self._show)

    def refresh(self) -> None:
        project, line = self.session.project, self.editor.line
        inputs = section_inputs(project)
        if inputs != self._modelled or self.section.error:
            self._modelled = inputs
            self._placed = placed_wells(project)
            if project.entries:
                self.section.request(
                    (line, tuple(e.id for e in project.entries)), partial(section_between_wells, project)
                )
            else:
                self.section.clear()
        retimed = None if self.editor.settings.on_active_relations else partial(calibrated_times, project)
        self.overlay.refresh(line, assumed=True, retimed=retimed)
        if line:
            picks = self.editor.picks
            self.horizons.request(line, lambda _control: horizon_times(line, picks))
        else:
            self.horizons.clear()
        self._show()

    def exports(self) -> list[Export]:
        made, line, view = self.section.good, self.editor.line, self.view
        sections = {"Measured line": line} if line else {}
        exports = []
        if made:
            sections |= {
                traces.name: traces
                for traces in (made.synthetic, made.sections.impedance, made.sections.reflectivity)
            }
            exports.append(
                Export(
                    "Layer model",
                    "section_layers",
                    (".csv",),
                    partial(write_section_layers, sections=made.sections),
                )
            )
        exports += [
            Export(
                title, title.lower().replace(" ", "_"), SEISMIC_ENDINGS, partial(write_seismic, traces=traces)
            )
            for title, traces in sections.items()
        ]
        if line and self.horizons.value:
            exports.append(
                Export(
                    "Horizons",
                    "horizons",
                    (".csv",),
                    partial(write_horizons, traces=line, horizons=self.horizons.value),
                )
            )
        if line and (outlines := self.editor.held("faults") + self.editor.held("units")):
            exports.append(
                Export(
                    "Faults and facies units",
                    "outlines",
                    (".csv",),
                    partial(write_outlines, traces=line, outlines=outlines),
                )
            )
        exports += self.model_panel.structure.exports()
        if sections:
            exports.append(Export("Sections", "sections", PICTURE_SUFFIXES, view.save_sections))
        return exports

    def describe(self) -> list[str]:
        made = self.section.good
        settings = self.editor.settings
        picks = self.editor.picks
        said = []
        if made and (made.line or len(made.entries) > 1):
            words = {value: label.lower() for label, value in (JOINS | CORRECTIONS).items()}
            times = f"calibration: {words[settings.correction]}"
            if settings.on_active_relations:
                times = f"time-depth: {_relations(made)}"
            said = [
                f"Section through {', '.join(well.name for well in made.model.wells)}, joined by "
                f"{words[settings.join]}; {times}.",
                f"{made.wavelet.describe()}, {made.shift_ms:+g} ms shift.",
                made.summary,
                *made.notes,
            ]
        if names := [pick.name for kind in KIND_OF.values() for pick in self.editor.held(kind)]:
            said.append(f"Picked on {picks.line}: {', '.join(names)}.")
        return [text for text in said if text]

    def _show(self) -> None:
        made = self.section.value
        error = self.section.error
        horizons = self.horizons.value or {}
        if self.section.pending:
            self.view.empty.offer("Joining the wells…", "", {})
        else:
            needs = (
                "The model needs wells with a sonic log and, best, shared tops. Picks need a seismic line."
            )
            actions = {f"Load {kind}…": self.asking_for(kind) for kind in ("logs", "seismic")}
            self.view.empty.offer("Nothing to put side by side yet", needs, actions)
        self.view.show_section(self.overlay, made, horizons, self.section.stale)
        problem = error or self.horizons.error or self.overlay.feed.error
        notes = made.notes if made and not problem else ()
        more = f" ({len(notes) - _MOST_NOTES} more: point here.)" * (len(notes) > _MOST_NOTES)
        said = str(problem or " ".join(notes[:_MOST_NOTES]))[:500] + more
        self.view.notice.say(said, "error" if problem else "warning")
        self.view.notice.setToolTip("".join(f"<p>{html.escape(note)}</p>" for note in notes))
        self.model_panel.refresh(made, error, _relations(made) if made else "")
        self.display_panel.refresh()
        self.well_rows.refresh()
        self.wells.refresh(self._placed, self.section.good)
        for page in self.picks.values():
            page.refresh(horizons)


def _relations(made: Section) -> str:
    """One name, or each with the wells that use it."""
    users: dict[str, list[str]] = {}
    for name, well in zip(made.relations, made.model.wells, strict=True):
        users.setdefault(name, []).append(well.name)
    if len(users) == 1:
        return made.relations[0]
    return "; ".join(f"{name} for {listed(wells)}" for name, wells in users.items())


def create(session: Session) -> Workspace:
    return SectionWorkspace(session)
