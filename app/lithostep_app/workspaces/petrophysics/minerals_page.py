"""The panel of the mineral model: its components, its logs, and what it has to say."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QGridLayout, QPushButton, QWidget

from lithostep import SettingError
from lithostep.blocking.lithology.components import LOGS, in_order
from lithostep.formats.results.minerals import write_minerals
from lithostep.minerals import COMPONENTS, MineralModel, MineralSettings, ZoneComponents
from lithostep.minerals.inversion import USUAL, tries_other_beds, zone_components
from lithostep.minerals.readings import chosen_curves
from lithostep.minerals.remarks import describe, headline
from lithostep.project import BLOCKING, Entry
from lithostep.project.minerals import curve_names, mineral_model, mineral_settings, with_rocks_from_minerals
from lithostep.well.zones import zones_called, zones_of
from lithostep_app.model.feed import Feed
from lithostep_app.model.jobs import Job
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Export
from lithostep_app.widgets.fields import Choice, NumberField
from lithostep_app.widgets.form import Form
from lithostep_app.widgets.text import plain_label, plain_tip
from lithostep_app.workspaces.petrophysics.minerals_table import set_minerals

_DOWN = 6
_TITLES = {"photoelectric": "PEF as U"}


class MineralsPage(Form):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.feed: Feed[MineralModel] = Feed(session.jobs, "Minerals", self)
        self.feed.changed.connect(self._show)
        self.status = self.remark()
        self._add_components()
        self.heading("Logs and their uncertainty")
        self.used = {family: QCheckBox(_TITLES.get(family, kind.title)) for family, kind in LOGS.items()}
        self.curves = {family: Choice() for family in LOGS}
        self.sigmas = {family: NumberField(f"{kind.sigma:g}") for family, kind in LOGS.items()}
        for family in LOGS:
            self._add_log(family)
        self.heading("Rock names in Blocking")
        self.name_layers, self.unname_layers = QPushButton("From minerals"), QPushButton("From the table")
        self.name_layers.clicked.connect(self._name_layers)
        self.unname_layers.clicked.connect(self._unname_layers)
        self.unname_layers.setToolTip(plain_tip("Let the rock table name the layers again."))
        tip = "Name each layer by its present volumes. One that is picked, or fits poorly, keeps its name."
        self.row("", self.name_layers, self.unname_layers, tip=tip)
        self.heading("Notes")
        self.warnings = self.remark()
        self.assumptions = self.remark()

    def _add_components(self) -> None:
        self.heading("Components")
        self.zone, self.automatic = Choice(), QPushButton("Reset")
        self.chosen_zone: str | None = None
        """The workspace's, which follows `zone`."""
        self.automatic.clicked.connect(lambda: self._set_components(None))
        self.automatic.setToolTip(plain_tip("Give a zone the well's components, or the well the usual ones."))
        self.row(
            "", self.zone, self.automatic, tip="Whose components are ticked. • marks a zone with its own."
        )
        holder = QWidget()
        grid = QGridLayout(holder)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        self.ticks = {name: QCheckBox(name.capitalize()) for name in COMPONENTS}
        for place, tick in enumerate(self.ticks.values()):
            grid.addWidget(tick, place % _DOWN, place // _DOWN)
            tick.clicked.connect(
                lambda: self._set_components(in_order(n for n, t in self.ticks.items() if t.isChecked()))
            )
        self.row("", holder, tip="The logs can fix one component more than their number.", field="components")
        self.other_beds = QCheckBox("Try other beds in a poor fit")
        self.other_beds.clicked.connect(
            lambda on: set_minerals(self._session, "Try other beds", replace(self._settings, other_beds=on))
        )
        self.row(
            "",
            self.other_beds,
            tip="Coal, salt, anhydrite, dolomite or gas sand is taken where it explains the logs far better.",
            field="zones",
        )

    def _add_log(self, family: str) -> None:
        kind, used, sigma = LOGS[family], self.used[family], self.sigmas[family]
        unit = plain_label(kind.unit)
        metrics = self.fontMetrics()
        used.setFixedWidth(max(tick.sizeHint().width() for tick in self.used.values()))
        unit.setFixedWidth(max(metrics.horizontalAdvance(each.unit) for each in LOGS.values()) + 2)
        sigma.setFixedWidth(metrics.horizontalAdvance("0.000") + 10)
        used.setToolTip(plain_tip("Whether the volumes are fitted to this log. It is rebuilt either way."))
        self.curves[family].setToolTip(plain_tip("The curve that is read."))
        used.clicked.connect(lambda on: self._set_log(family, used=on))
        self.curves[family].committed.connect(lambda name: self._set_log(family, curve=name))
        sigma.committed.connect(lambda value: self._set_log(family, sigma=value))
        tip = "The uncertainty σ. Raising it gives the log less say. Blank is the usual value."
        self.row("", used, self.curves[family], sigma, unit, tip=tip, field=family)

    @property
    def _settings(self) -> MineralSettings:
        entry = self._session.entry
        return mineral_settings(entry) if entry else MineralSettings()

    def refresh(self) -> None:
        if entry := self._session.entry:
            self.feed.request(self._session.subject, partial(mineral_model, entry))
        else:
            self.feed.clear()
        self._show()

    def exports(self) -> list[Export]:
        entry = self._session.entry
        if entry is None or not curve_names(entry) or (self.isVisible() and self.feed.error):
            return []
        # Solved anew, since the feed does not follow the project while this page is hidden.
        return [
            Export(
                "Mineral volumes",
                "minerals",
                (".las", ".csv"),
                lambda path: write_minerals(path, mineral_model(entry)),
            )
        ]

    def describe(self) -> list[str]:
        return describe(self.feed.good) if self.feed.good else []

    def _show(self) -> None:
        entry, model, error = self._session.entry, self.feed.good, self.feed.error
        self.setEnabled(entry is not None)
        if entry:
            self._show_components(entry)
            self._show_logs(entry)
        self.flag(error)
        at_a_field = isinstance(error, SettingError) and any(row.field == error.field for row in self.rows)
        if error:
            self.status.say("No volumes: see below." if at_a_field else str(error), "error")
        else:
            self.status.say(
                headline(model) if model else "", "warning" if model and not model.found else "faint"
            )
        blocking = entry.get(BLOCKING) if entry else None
        self.unname_layers.setEnabled(bool(blocking and blocking.mineral_rocks))
        self.name_layers.setEnabled(bool(model and model.found))
        self.warnings.say("\n".join(f"• {text}" for text in model.warnings) if model else "", "warning")
        self.assumptions.say("\n".join(f"• {text}" for text in model.assumptions) if model else "")

    def _show_components(self, entry: Entry) -> None:
        settings, model = self._settings, self.feed.value
        own, zone = zone_components(entry.well, settings), self.chosen_zone
        names = dict.fromkeys(zone.name for zone in zones_of(entry.well)) if entry.well.tops else {}
        self.zone.show_options({"In the whole well": None} | {f"{'• ' * (n in own)}In {n}": n for n in names})
        zone = zone if zone in names else None
        self.zone.show_value(zone)
        assumed = model.usual if model and model.settings.components is None else USUAL
        usual = assumed if settings.components is None else settings.components
        for name, tick in self.ticks.items():
            tick.setChecked(name in own.get(zone or "", usual))
        self.automatic.setEnabled(zone in own if zone else settings.components is not None)
        self.other_beds.setChecked(tries_other_beds(settings, zone in own or settings.components is not None))

    def _show_logs(self, entry: Entry) -> None:
        chosen, model = chosen_curves(entry.well, self._settings), self.feed.value
        for family in LOGS:
            log, curve = self._settings.log(family), chosen.get(family)
            members = [c.name for c in entry.well.curves if c.family and c.family.key == family and c.count]
            # The best curve is kept as no choice, so that the settings suit other wells.
            best = entry.well.best_of(family)
            self.curves[family].show_options(
                {name: None if best and name == best.name else name for name in members}
            )
            self.curves[family].setCurrentText(curve.name if curve else "")
            self.sigmas[family].show_value(log.sigma)
            by_default = not model or family in model.used or model.settings.log(family).used is not None
            self.used[family].setChecked(bool(curve) and (by_default if log.used is None else log.used))
            for widget in (self.used[family], self.curves[family], self.sigmas[family]):
                widget.setEnabled(
                    curve is not None or (widget is self.sigmas[family] and log.sigma is not None)
                )

    def _set_components(self, components: tuple[str, ...] | None) -> None:
        settings, zone, entry = self._settings, self.zone.value, self._session.entry
        if zone is None or entry is None:
            settings = replace(settings, components=components)
        else:
            names = [each.name for each in zones_of(entry.well)]
            # A choice that came from a template may mean this zone and others, which keep it.
            kept = [
                ZoneComponents(name, own.components) if zone in meant else own
                for own in settings.zones
                for meant in [zones_called(own.zone, names)]
                for name in (meant if zone in meant else [own.zone])
                if name != zone
            ]
            added = [] if components is None else [ZoneComponents(zone, components)]
            settings = replace(settings, zones=(*kept, *added))
        set_minerals(self._session, "Change mineral components", settings)

    def _set_log(self, family: str, **changes: Any) -> None:
        log = replace(self._settings.log(family), **changes)
        set_minerals(self._session, "Change the minerals' logs", self._settings.with_log(log))

    def _name_layers(self) -> None:
        session, entry = self._session, self._session.entry
        if entry is None:
            return

        def apply(named: Entry) -> None:
            if session.entry is not entry:
                session.message.emit("The well was changed meanwhile, so no layer was named.")
            elif named is entry:
                session.message.emit("The minerals have no new names for the layers.")
            else:
                session.edit_entry("Name layers by their minerals", named)
                session.message.emit("The layers in Blocking are now named by their minerals.")

        work = partial(with_rocks_from_minerals, entry)
        session.jobs.submit(
            (id(self), "naming"), Job("Naming layers", work, apply, lambda e: session.message.emit(str(e)))
        )

    def _unname_layers(self) -> None:
        if (entry := self._session.entry) and (held := entry.get(BLOCKING)):
            self._session.set_part("Name layers by the rock table", BLOCKING, replace(held, mineral_rocks=()))
