"""A well's logs before and after a fluid substitution, in figures, words and files."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from lithostep.arrays import Bools, Floats, FrozenArrays, Ints
from lithostep.elastic import Elastic, Fluid, shuey
from lithostep.errors import OutputError
from lithostep.formats.files.output import PathLike, write_columns
from lithostep.formats.las.writing import write_las
from lithostep.notebook import data_frame
from lithostep.project.substitution_setup import SubstitutionSetup
from lithostep.well import Curve, Well, WellZone
from lithostep.well.history import made_by
from lithostep.well.units import FOOT

if TYPE_CHECKING:
    from pandas import DataFrame

OUTSIDE, SUBSTITUTED = 0, 1
LEFT_AS = {2: "missing or spoiled logs", 3: "shale", 4: "tight", 5: "impossible dry rock"}
"""Why a sample of the zone is left as it was, by its `Substitution.status`."""
_SIDE_MS = 10.0


@dataclass(frozen=True, eq=False)
class Substitution(FrozenArrays):
    """A well's logs with another fluid in one zone, as `fluid_substitution` gives them.

    Attributes
    ----------
    well : Well
        The arrays are on its depths.
    setup : SubstitutionSetup
        What was asked for.
    zone : WellZone
        Its name is blank if its top was given as a depth.
    before, after : Elastic
        `before` is `elastic_logs`, with an estimated shear corrected for the hydrocarbon in the zone.
    saturation_before, saturation_after : ndarray
        The water's share of the pores; NaN outside the zone.
    status : ndarray of int
        0 outside the zone and 1 substituted. The rest are left as they were: 2 missing or spoiled logs,
        3 shale, 4 tight, 5 impossible dry rock.
    twt : ndarray
        The calibrated two-way ms, before the substitution.
    delay_ms : ndarray
        By how much later each depth is reached with the new fluid, in two-way time.
    fluids : mapping of str to Fluid
        The zone's median "brine", and its "oil" and "gas" if they are used.
    conditions : mapping of str to float
        Its median "temperature", "pressure" and "salinity", and "gas_oil_ratio" if there is oil.
    sources : mapping of str to str
        Where the inputs came from, by the names of their settings.
    notes : tuple of str
        Reasons for doubt.
    porosity, shale, mineral_modulus : ndarray
        As they were used: fractions of the rock, and GPa. NaN outside the zone.
    inputs : tuple of Curve
        The logs and the volumes of rock that it was made from, as far as they are curves.
    """

    well: Well
    setup: SubstitutionSetup
    zone: WellZone
    before: Elastic
    after: Elastic
    saturation_before: Floats
    saturation_after: Floats
    status: Ints
    twt: Floats
    delay_ms: Floats
    fluids: Mapping[str, Fluid]
    conditions: Mapping[str, float]
    sources: Mapping[str, str]
    notes: tuple[str, ...]
    porosity: Floats
    shale: Floats
    mineral_modulus: Floats
    inputs: tuple[Curve, ...] = ()

    def __repr__(self) -> str:
        return f"<Substitution: {self.describe()[0]}>"

    @property
    def substituted(self) -> Bools:
        """Which samples were given the new fluid."""
        return self.status == SUBSTITUTED

    def summary(self) -> dict[str, tuple[float, float]]:
        """Compare the rock before and after.

        Returns
        -------
        dict of str to (float, float)
            The means over the substituted samples of "vp", "vs", "density", "impedance", "vp_vs" and
            "saturation". Then Shuey's "intercept" and "gradient" at the zone's top, between the mean rock of
            10 ms above it and below it; NaN if the logs do not reach above.
        """
        columns = []
        for logs, water in ((self.before, self.saturation_before), (self.after, self.saturation_after)):
            curves = {"vp": logs.vp, "vs": logs.vs, "density": logs.density}
            curves |= {"impedance": logs.vp * logs.density, "vp_vs": logs.vp_vs, "saturation": water}
            intercept, gradient, _ = shuey(*self._about_top(logs))
            means = {name: _mean(values, self.substituted) for name, values in curves.items()}
            columns.append(means | {"intercept": float(intercept), "gradient": float(gradient)})
        return {name: (columns[0][name], columns[1][name]) for name in columns[0]}

    def _about_top(self, logs: Elastic) -> list[Elastic]:
        first = int(np.flatnonzero(self.status)[0])
        near = np.abs(self.twt - self.twt[first]) <= _SIDE_MS
        sides = (near & (np.arange(len(near)) < first), near & (self.status != OUTSIDE))
        means = ([_mean(log, side) for log in (logs.vp, logs.vs, logs.density)] for side in sides)
        return [Elastic(*np.array(each)) for each in means]

    def describe(self) -> list[str]:
        """Say what was done.

        Returns
        -------
        list of str
            Sentences on the zone, the samples, the change of time, the rock and the fluids.
        """
        setup, zone, counts = self.setup, self.zone, np.bincount(self.status, minlength=max(LEFT_AS) + 1)
        where = f"{zone.name}{', ' * bool(zone.name)}{zone.top:g}–{zone.base:g} {self.well.depth_unit}"
        left = ", ".join(f"{counts[code]:,} {why}" for code, why in LEFT_AS.items() if counts[code])
        delay = float(self.delay_ms[-1])
        known, source = self.conditions, self.sources
        fluids = (f"{name} {f.modulus:.3g} GPa, {f.density:.2f} g/cm³" for name, f in self.fluids.items())
        kinds = [f"gas gravity {setup.gas_gravity:g}"] * (len(self.fluids) > 1)
        if "oil" in self.fluids:
            kinds.insert(0, f"oil of {setup.api:g} °API with {known['gas_oil_ratio']:.0f} m³/m³ of gas")
        water = self.saturation_after[self.substituted]
        kept = setup.new_saturation is None and setup.fluid_in_place != "brine"
        share = (
            "" if setup.new_fluid == "brine" else f", with Sw {'as in place' if kept else f'{water[0]:g}'}"
        )
        return [
            f"{setup.fluid_in_place.capitalize()} to {setup.new_fluid} in {where}{share}.",
            f"Substituted {counts[SUBSTITUTED]:,} of {counts[1:].sum():,} samples."
            + f" Left as they were: {left}." * bool(left),
            f"Events below come {abs(delay):.1f} ms {'earlier' if delay < 0 else 'later'}.",
            f"Porosity {source['porosity']}; shale {source['shale']}; Sw {source['saturation']}; "
            f"mineral {source['mineral']}.",
            f"{known['temperature']:.0f} °C ({source['temperature']}); "
            f"{known['pressure']:.1f} MPa ({source['pressure']}); "
            + "; ".join([f"{known['salinity']:,.0f} ppm ({source['salinity']})", *kinds])
            + ".",
            f"Fluids: {'; '.join(fluids)}.",
        ]

    def to_well(self) -> Well:
        """Give the logs as a well's curves.

        Returns
        -------
        Well
            With VP, VS, DT, DTS, RHOB and SW as they were, each again with the ending `_SUB`, the
            rock as PHI, VSH and KMIN, the `delay_ms` as DELAY, and the `status` as STATUS. Velocities are by
            the well's unit of depth.
        """
        unit = self.well.depth_unit
        metres = FOOT if unit == "ft" else 1.0
        curves = []
        for ending, logs, water, fluid in (
            ("", self.before, self.saturation_before, "as used"),
            ("_SUB", self.after, self.saturation_after, f"with {self.setup.new_fluid}"),
        ):
            curves += [
                Curve(name + ending, values, symbol, f"{title} {fluid}")
                for name, values, symbol, title in (
                    ("VP", logs.vp / metres, f"{unit}/s", "Compressional velocity"),
                    ("VS", logs.vs / metres, f"{unit}/s", "Shear velocity"),
                    ("DT", 1e6 * metres / logs.vp, f"us/{unit}", "Compressional slowness"),
                    ("DTS", 1e6 * metres / logs.vs, f"us/{unit}", "Shear slowness"),
                    ("RHOB", logs.density, "g/cm3", "Bulk density"),
                    ("SW", water, "v/v", "Water saturation"),
                )
            ]
        codes = ", ".join(f"{code} {why}" for code, why in LEFT_AS.items())
        curves += [
            Curve("PHI", self.porosity, "v/v", "Porosity as used"),
            Curve("VSH", self.shale, "v/v", "Shale volume as used"),
            Curve("KMIN", self.mineral_modulus, "GPa", "Bulk modulus of the mineral as used"),
            Curve("DELAY", self.delay_ms, "ms", "Change of two-way time"),
            Curve("STATUS", self.status.astype(float), "", f"0 outside, 1 substituted, {codes}"),
        ]
        what, _, _, *rock_and_fluids = self.describe()
        history = made_by(
            " ".join(["Fluid substitution by Gassmann's equation.", what, *rock_and_fluids]), self.inputs
        )
        return replace(
            self.well, curves=tuple(replace(c, history=history) for c in curves), flags=(), notes=()
        )

    def to_pandas(self) -> "DataFrame":
        """A row for each sample, as in the CSV: `depth`, and the curves of `to_well`."""
        well = self.to_well()
        return data_frame(_columns(well), {"depth": well.depth_unit} | {c.name: c.unit for c in well.curves})


def write_substitution(path: PathLike, result: Substitution) -> None:
    """Write the curves of `Substitution.to_well`. The name's ending picks the format.

    Parameters
    ----------
    path : str or Path
        `.las`, with what was done under ~Other, or `.csv`. It is replaced whole or not at all.
    result : Substitution
        From `fluid_substitution`.

    Raises
    ------
    OutputError
        If the ending is another, or the file cannot be written.
    """
    match Path(path).suffix.lower():
        case ".las":
            filled = "The logs are those of the synthetic: their gaps are filled."
            write_las(path, result.to_well(), "\n".join([*result.describe(), *result.notes, filled]))
        case ".csv":
            write_columns(path, _columns(result.to_well()))
        case _:
            raise OutputError(f"Cannot tell the format of {path}: its name must end in .las or .csv.")


def _columns(well: Well) -> dict[str, Floats]:
    return {"depth": well.depth, **{curve.name: curve.values for curve in well.curves}}


def _mean(values: Floats, rows: Bools) -> float:
    present = values[rows & np.isfinite(values)]
    return float(present.mean()) if len(present) else np.nan
