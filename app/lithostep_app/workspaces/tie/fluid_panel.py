"""The settings of a fluid substitution."""

from functools import partial

from PySide6.QtCore import Signal

from lithostep import LithostepError, SettingError, Well
from lithostep.project import SUBSTITUTION, Substitution
from lithostep.project.curves import result_names
from lithostep.project.substitution_setup import substitution_setup
from lithostep_app.model.session import Session
from lithostep_app.views.well_seismic.panel import SetupPanel
from lithostep_app.widgets.fields import Choice, NumberField
from lithostep_app.widgets.form import Row
from lithostep_app.widgets.tool_button import ToolButton

_FLUIDS = {"Brine": "brine", "Oil": "oil", "Gas": "gas"}
_MINERALS = {"Petrophysics": "petrophysics", "Quartz": "quartz", "Calcite": "calcite", "Dolomite": "dolomite"}
# By setting: the label, the curves' family, and the results that fit, of which the first is the default.
_VOLUMES = {
    "saturation": ("Sw in place", "saturation", ("petro.SW",)),
    "porosity": ("Porosity", "porosity", ("petro.PHIE", "petro.PHIT")),
    "shale": ("Shale volume", "shale_volume", ("petro.VSH",)),
}
_CONDITIONS = (
    ("Temp. (°C)", "temperature", "auto", "Raising it softens oil and gas. Blank takes what the well knows."),
    ("Pressure (MPa)", "pressure", "auto", "Of the pores. Raising it stiffens gas. Blank is hydrostatic."),
    ("Salinity (ppm)", "salinity", "auto", "Raising it stiffens the brine. Blank follows from Rw."),
    ("Oil (°API)", "api", "", "Raising it makes the oil lighter and softer."),
    ("GOR (m³/m³)", "gas_oil_ratio", "auto", "Gas in the oil softens it. 1 m³/m³ is 5.615 scf/bbl."),
    ("Gas gravity", "gas_gravity", "", "Over air's: 0.56 is methane. Raising it makes the gas denser."),
)
_NUMBER_WIDTH = 58
_TYPED = "Typed"


class FluidsPanel(SetupPanel):
    fluid_chosen = Signal(object)
    """The new fluid, or None. Tracks come and go with it, so the panel does not store it itself."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, SUBSTITUTION, substitution_setup)
        self.fields["new_fluid"] = fluid = Choice({"Off": None} | _FLUIDS)
        fluid.committed.connect(self.fluid_chosen)
        self.row("New fluid", fluid, tip="What the zone's pores are to hold, by Gassmann's equation.")
        self.doubts = self.remark()
        self._new_water = self.add(
            "New Sw", "new_saturation", NumberField("as in place"), "The water's share beside new oil or gas."
        )
        for name, tip in (("top", "Blank takes the zone with most pay."), ("base", "Blank is the next top.")):
            self._pair(name.capitalize(), name, f"{name}_depth", f"A top, or a measured depth. {tip}")
        self.add("In place", "fluid_in_place", Choice(_FLUIDS), "What the pores held when they were logged.")
        self._pairs = {
            name: self._pair(label, name, f"{name}_value", "A curve, or a constant fraction.")
            for name, (label, _, _) in _VOLUMES.items()
        }
        self.add("Mineral", "mineral", Choice(_MINERALS), "The grains. A stiffer mineral gives more change.")
        self.add("Most shale", "most_shale", NumberField(), "Shalier rock is left as it is.")
        self.add("Least porosity", "least_porosity", NumberField(), "Tighter rock is left as it is.")
        self._conditions = {
            name: self.add(label, name, NumberField(blank), tip) for label, name, blank, tip in _CONDITIONS
        }
        tip = "The synthetic gather with each fluid, side by side."
        self.gathers = ToolButton("Show gathers", tip, like="Measured", checkable=True)
        self.row("", self.gathers, tip=tip)
        self.said = self.remark()

    def _pair(self, label: str, name: str, number: str, tip: str) -> Row:
        """A choice, and a number that takes its place."""
        choice, field = Choice(), NumberField("value")
        field.setMaximumWidth(_NUMBER_WIDTH)
        self.fields |= {name: choice, number: field}

        def choose(chosen: str) -> None:
            if choice.currentText() != _TYPED:
                self.change_all({name: chosen, number: None})

        choice.committed.connect(choose)
        field.committed.connect(partial(self.change, number))
        return self.row(label, choice, field, tip=tip, field=name)

    def show_result(self, result: Substitution | None, error: LithostepError | None) -> None:
        self.doubts.say(" ".join(result.notes if result else ()), "warning")
        if entry := self.session.entry:
            self._offer(entry.well, result_names(entry))
        self.refresh(error)
        new, old = self.value("new_fluid"), self.value("fluid_in_place")
        self._new_water.show(new in ("oil", "gas"))
        self.fields["new_saturation"].setPlaceholderText("0.2" if old == "brine" else "as in place")
        self._pairs["saturation"].show(old != "brine")
        for name in ("api", "gas_oil_ratio"):
            self._conditions[name].show("oil" in (new, old))
        self._conditions["gas_gravity"].show(bool({new, old} & {"oil", "gas"}))
        self.gathers.setEnabled(new is not None)
        found = dict(result.conditions) if result else {}
        for _, name, blank, _ in _CONDITIONS:
            if blank:
                self.fields[name].setPlaceholderText(f"{found[name]:.0f}" if name in found else blank)
        for end in ("top", "base"):
            depth = f"{getattr(result.zone, end):.1f}" if result else "depth"
            self.fields[f"{end}_depth"].setPlaceholderText(depth)
        if error and not (isinstance(error, SettingError) and error.field in self.fields):
            self.said.say(str(error), "error")
        elif result:
            self.said.say(" ".join(result.describe()[:3]), "text")
        else:
            self.said.say("" if new else "Choose a new fluid to see the zone with it.", "faint")

    def _offer(self, well: Well, results: tuple[str, ...]) -> None:
        tops = [top.name for top in sorted(well.tops, key=lambda top: top.depth)]
        self._show_options("top", "top_depth", "Most pay", tops)
        self._show_options("base", "base_depth", "Next top", tops)
        for name, (_, family, (default, *others)) in _VOLUMES.items():
            own = [curve.name for curve in well.curves if curve.family and curve.family.key == family]
            unknown = [curve.name for curve in well.curves if not curve.family]
            computed = [result for result in results if result in others]
            self._show_options(name, f"{name}_value", default, [*own, *computed, *unknown])

    def _show_options(self, name: str, number: str, blank: str, names: list[str]) -> None:
        """What is chosen stays on offer, even if the well has lost it."""
        choice, held = self.fields[name], self.value(name)
        assert isinstance(choice, Choice)
        options = {blank: ""} | {each: each for each in (*names, held) if each}
        if self.value(number) is not None:
            # The first label of a value is the one that is shown.
            options = {_TYPED: held} | options
        choice.show_options(options)
