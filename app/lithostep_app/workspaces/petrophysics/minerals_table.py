"""The end points of the mineral model, to edit."""

from dataclasses import replace

from lithostep.blocking import Rock
from lithostep.blocking.lithology.components import LOGS, in_order
from lithostep.minerals import COMPONENTS, EndPoint, MineralModel, MineralSettings
from lithostep.minerals.inversion import allowed_components
from lithostep.minerals.remarks import span_text
from lithostep.minerals.settings import check_end_point
from lithostep.project.minerals import MINERALS, mineral_model, mineral_settings
from lithostep_app.model.feed import Feed
from lithostep_app.model.session import Session
from lithostep_app.views.tracks.rocks import rock_icon
from lithostep_app.widgets.fields import parse_number
from lithostep_app.widgets.table import CellEdit, Column
from lithostep_app.widgets.table_page import TablePage
from lithostep_app.widgets.text import titled

_FAMILIES = tuple(LOGS)
_TIP = "What the log reads in the component alone. Type a value to fix it; clear the cell to go back."
_SCALES = {"neutron": " On the limestone scale.", "photoelectric": " U is PEF times the electron density."}


def set_minerals(session: Session, text: str, settings: MineralSettings) -> None:
    """One undo step. Settings with nothing set are not kept."""
    session.set_part(text, MINERALS, None if settings == MineralSettings() else settings)


class EndPointsPage(TablePage):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._names: tuple[str, ...] = ()
        self._feed: Feed[MineralModel] = Feed(session.jobs, "Minerals", self)
        self._feed.changed.connect(self._show)
        self.reset = self.button(
            "Reset",
            "Give the selected components the table's and the well's own values again.",
            lambda: self._clear(self.table.selected_rows()),
        )
        self.reset_all = self.button(
            "Reset all",
            "Drop every end point that was typed.",
            lambda: set_minerals(session, "Reset end points", replace(self._settings, end_points=())),
        )
        self.table.edited.connect(self._edit)
        self.table.removal_requested.connect(self._clear)

    @property
    def _settings(self) -> MineralSettings:
        entry = self._session.entry
        return mineral_settings(entry) if entry else MineralSettings()

    def refresh(self) -> None:
        entry = self._session.entry
        allowed = allowed_components(entry.well, self._settings) if entry else ()
        self._names = in_order([*allowed, *(point.component for point in self._settings.end_points)])
        if entry and allowed:
            self._feed.request(self._session.subject, lambda control: mineral_model(entry, control))
        else:
            self._feed.clear()
        self._show()

    def _show(self) -> None:
        looks = [Rock(name, COMPONENTS[name].colour, COMPONENTS[name].pattern) for name in self._names]
        cells = [[self._cell(name, family) for family in LOGS] for name in self._names]
        titles = [name.capitalize() for name in self._names]
        self.table.show_columns(
            [
                Column("Component", titles, icon=lambda row: rock_icon(looks[row])),
                *(
                    Column(
                        titled(kind.title, kind.unit),
                        [row[column][0] for row in cells],
                        editable=True,
                        tip=_TIP + _SCALES.get(family, ""),
                    )
                    for column, (family, kind) in enumerate(LOGS.items())
                ),
                Column("Not from the table", [_sources([source for _, source in row]) for row in cells]),
            ]
        )
        self.table.horizontalHeader().setStretchLastSection(True)
        for button in (self.reset, self.reset_all):
            button.setEnabled(bool(self._settings.end_points))
        self.flag(self._feed.error, "end_points")

    def _cell(self, name: str, family: str) -> tuple[str, str]:
        """The value as text, since one from the well is a span, and where it is from."""
        for point in self._settings.end_points:
            if (point.component, point.family) == (name, family):
                return f"{point.value:g}", "Typed"
        model = self._feed.value
        if model and model.is_from_well(name, family):
            return span_text(model.end_point(name, family)), "From the well"
        return f"{COMPONENTS[name].end_points[family]:g}", ""

    def _edit(self, edits: list[CellEdit]) -> None:
        settings = self._settings
        with self.explaining():
            for row, column, text in edits:
                if row >= len(self._names):
                    continue
                name, family = self._names[row], _FAMILIES[column - 1]
                # A pasted copy of the table holds spans, which are no numbers.
                if text != self._cell(name, family)[0]:
                    value = parse_number(text) if text.strip() else None
                    if value is not None:
                        check_end_point(EndPoint(name, family, value))
                    settings = settings.with_end_point(name, family, value)
            set_minerals(self._session, "Change end points", settings)

    def _clear(self, rows: list[int]) -> None:
        self._edit([(row, column + 1, "") for row in rows for column in range(len(LOGS))])


def _sources(sources: list[str]) -> str:
    logs: dict[str, list[str]] = {}
    for source, kind in zip(sources, LOGS.values(), strict=True):
        logs.setdefault(source, []).append(kind.title if len(kind.title) == 1 else kind.title.lower())
    return "; ".join(f"{source}: {', '.join(titles)}" for source, titles in logs.items() if source)
