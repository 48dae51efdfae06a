"""The result of an evaluation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from lithostep.arrays import Floats, significant
from lithostep.petrophysics.history import result_histories
from lithostep.petrophysics.inputs import Logs
from lithostep.petrophysics.resolving import in_use
from lithostep.petrophysics.settings import PetroSettings
from lithostep.petrophysics.water import WaterPick
from lithostep.phrases import counted
from lithostep.well import Curve, Note, Well, WellZone

if TYPE_CHECKING:
    from pandas import DataFrame

# Name -> unit, family and description.
RESULTS = {
    "VSH": ("v/v", "shale_volume", "Shale volume"),
    "PHIT": ("v/v", "porosity", "Total porosity"),
    "PHIE": ("v/v", "porosity", "Effective porosity"),
    "SW": ("v/v", "saturation", "Water saturation"),
    "SWNET": ("v/v", "saturation", "Water saturation of net rock"),
    "PERM": ("mD", "permeability", "Permeability"),
    "BVW": ("v/v", "porosity", "Bulk volume of water"),
    "BVH": ("v/v", "porosity", "Bulk volume of hydrocarbon"),
    "VSAND": ("v/v", "", "Volume of matrix that is lighter than limestone"),
    "VCARB": ("v/v", "", "Volume of matrix that is as dense as carbonate"),
    "RHOMA": ("g/cm3", "", "Matrix density"),
    "RW": ("ohm.m", "", "Water resistivity at formation temperature"),
    "RWA": ("ohm.m", "", "Apparent water resistivity"),
    "NET": ("", "flag", "Net reservoir"),
    "PAY": ("", "flag", "Pay"),
    "COAL": ("", "flag", "Taken as coal"),
    "SALT": ("", "flag", "Taken as salt"),
    "BADHOLE": ("", "flag", "Density or neutron washed out"),
}


@dataclass(frozen=True, eq=False)
class EvaluatedZone:
    """One zone of an `Evaluation`.

    Attributes
    ----------
    zone : WellZone
        Its name, and the part of it that is logged and evaluated.
    rows : slice
        Its samples.
    stated : mapping
        The values that the user gave for it or for the whole well, by parameter.
    used : tuple of str
        The parameters that bear on its result with the methods chosen.
    values : mapping
        Internal: every parameter, some as a value for each sample.
    inputs : mapping
        Internal: its logs and masks.
    """

    zone: WellZone
    rows: slice
    stated: Mapping[str, float | str]
    used: tuple[str, ...] = field(repr=False)
    values: Mapping[str, Any] = field(repr=False)
    inputs: Mapping[str, Any] = field(repr=False)

    @cached_property
    def parameters(self) -> dict[str, float | str | None]:
        """Every parameter by name: as stated, or as picked. Of one that varies with depth, its median."""
        return {name: _typical(value) for name, value in self.values.items()} | dict(self.stated)


@dataclass(frozen=True, eq=False)
class Evaluation:
    """Shale, porosity, water and pay along a well, as `evaluate` gives them.

    `evaluation["SW"]` gives a result as a `Curve` on the well's depths, NaN where the logs cannot tell:

    - VSH, PHIT, PHIE and SW, as fractions; SWNET, which is SW in net rock alone; PERM in mD;
    - BVW and BVH, the shares of the rock that are water and hydrocarbon;
    - VSAND and VCARB, the share that is matrix, by whether its density is under 2.695 g/cm³;
    - RHOMA in g/cm³; RW at formation temperature and the apparent RWA, in Ω·m;
    - NET, PAY, COAL, SALT and BADHOLE, as 1 or 0.

    Attributes
    ----------
    settings : PetroSettings
        What was stated.
    zones : tuple of EvaluatedZone
        From the top down, with the parameters of each.
    notes : tuple of Note
        What was assumed. Warnings come first.
    logs : Logs
        Internal: the logs as they were used.
    values : mapping
        Internal: the results as arrays.
    water : WaterPick or None
        Internal: the Rw that was picked, if any was.
    """

    settings: PetroSettings
    zones: tuple[EvaluatedZone, ...]
    notes: tuple[Note, ...]
    logs: Logs
    values: Mapping[str, Floats]
    water: WaterPick | None = None

    def __repr__(self) -> str:
        return f"<Evaluation of {self.well.name!r}: {counted(len(self.zones), 'zone')}>"

    def __getitem__(self, name: str) -> Curve:
        return self.results[name]

    @property
    def well(self) -> Well:
        """The well that was evaluated."""
        return self.logs.well

    @cached_property
    def inputs(self) -> dict[str, Curve]:
        """The logs that were used, by their role."""
        used = {name for zone in self.zones for name in in_use(zone.values, self.logs)}
        given = any(zone.values["porosity"] == "log" for zone in self.zones)
        idle = {"potential": "sp_clean" not in used, "porosity": not given}
        return {role: curve for role, curve in self.logs.curves.items() if not idle.get(role)}

    @cached_property
    def results(self) -> Well:
        """The well with the results as its only curves."""
        predicted = any(curve.predicted for curve in self.inputs.values())
        how = " by layer" * self.settings.by_layer + ", from predicted logs" * predicted
        titles = {name: title for name, (_, _, title) in RESULTS.items()}
        used = ({name: _span(zone, name) for name in zone.used} for zone in self.zones)
        made = result_histories(titles, self.inputs, used, self.settings.by_layer)
        curves = tuple(
            Curve(
                name,
                self.values[name],
                unit,
                description + how,
                family,
                predicted=predicted,
                history=made[name],
            )
            for name, (unit, family, description) in RESULTS.items()
        )
        return replace(self.well, curves=curves, flags=(), notes=())

    def to_pandas(self) -> "DataFrame":
        """The results as a pandas table, indexed by measured depth."""
        return self.results.to_pandas()


def _span(zone: EvaluatedZone, name: str) -> float | str | tuple[float, float] | None:
    """A parameter's value, or the least and the greatest if it was picked sample by sample."""
    values: Any = zone.values[name]
    if name in zone.stated or not np.ndim(values) or not np.ptp(values) > 0:
        return zone.parameters[name]
    return significant(float(values.min()), 3), significant(float(values.max()), 3)


def _typical(value: Any) -> Any:
    return significant(float(np.median(value)), 4) if isinstance(value, np.ndarray | np.floating) else value
