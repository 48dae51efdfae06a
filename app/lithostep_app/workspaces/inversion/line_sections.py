"""The sections of an inversion along the well's line."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QObject

from lithostep import Control
from lithostep.formats.seismic import write_seismic
from lithostep.project import Entry, Project, line_inversion
from lithostep.project.inversion_setup import inversion_setup
from lithostep.project.seismic import SectionStyle
from lithostep.seismic import Traces
from lithostep.seismic.forward import IMPEDANCE_UNIT
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.seismic_line.colours import usual_span, usual_values
from lithostep_app.views.workspace import Export
from lithostep_app.workspaces.inversion.addition import Addition, Picture

_TITLES = {
    "impedance": "Impedance",
    "start": "Start model",
    "uncertainty": "Uncertainty (σ)",
    "relative": "Relative impedance",
    "seismic": "Seismic",
}


@dataclass(frozen=True, eq=False)
class Sections:
    by_key: dict[str, Traces]
    line: Traces
    """As measured, whole."""
    wells: tuple[str, ...]
    notes: tuple[str, ...]
    span: tuple[float, float]
    """Of the colours that the impedance and the start model share."""
    tied: Entry | None
    tie_verdict: str


def _sections(project: Project, entry: Entry, control: Control) -> Sections:
    made = line_inversion(project, entry, control)
    found = made.impedance
    by_key = {
        "impedance": found,
        "start": made.start,
        "uncertainty": made.impedance_sd,
        "relative": found.with_values(
            found.values - made.start.values, name=f"{made.line.name} relative impedance"
        ),
        "seismic": made.line.between(found.start_ms, found.end_ms),
    }
    if not np.isfinite(made.impedance_sd.values).any():
        del by_key["uncertainty"]
    wells = tuple(project.titles[well.id] for well in made.wells)
    return Sections(
        by_key, made.line, wells, made.notes, usual_span(usual_values(found), ()), made.tied, made.tie_verdict
    )


class LineSections(Addition):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(session, parent)
        self.sections = {title: key for key, title in _TITLES.items()}
        self.feed: Feed[Sections] = Feed(session.jobs, "Inversion along the line", self)
        self.feed.changed.connect(self.changed)

    def refresh(self, ready: bool, section: str) -> None:
        session = self.session
        if section and session.entry:
            self.feed.request(session.subject, partial(_sections, session.project, session.entry))
        else:
            self.feed.clear()

    def picture(self, section: str) -> Picture:
        made = self.feed.value
        traces = made.by_key.get(section) if made else None
        lacking = "Only the smooth method gives an uncertainty along the line." if made and not traces else ""
        absolute = section in ("impedance", "start")
        return Picture(
            traces,
            "Amplitude" if section == "seismic" else _TITLES[section],
            "" if section == "seismic" else IMPEDANCE_UNIT,
            SectionStyle(palette="seismic" if section in ("relative", "seismic") else "impedance"),
            str(self.feed.error or lacking),
            self.feed.stale,
            impedance=absolute,
            span=made.span if made and absolute else None,
            uncertain=section in ("impedance", "uncertainty", "relative"),
        )

    def notes(self) -> tuple[str, ...]:
        return self.feed.good.notes if self.feed.good else ()

    def exports(self) -> list[Export]:
        return [
            Export(
                f"{_TITLES[key]} section",
                f"{key}_section",
                (".sgy", ".csv"),
                partial(write_seismic, traces=traces),
            )
            for key, traces in (self.feed.good.by_key if self.feed.good else {}).items()
            if key != "seismic"
        ]

    def describe(self) -> list[str]:
        if not ((made := self.feed.good) and (entry := self.session.entry)):
            return []
        setup = inversion_setup(entry)
        lateral = f", averaged over {setup.lateral_traces} traces on each side"
        return [
            f"Along {made.line.name}: started from {', '.join(made.wells)}"
            f"{lateral * (setup.chosen_method != 'layers')}."
        ]
