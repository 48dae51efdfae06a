"""The logs of an evaluation: which they are, in the units of the relations, without what is spoiled."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.blocking.lithology.scales import matrix_shift
from lithostep.errors import InputError, SettingError
from lithostep.petrophysics.relations import density_porosity
from lithostep.petrophysics.settings import LOG_ROLES, LogChoice, LogRole
from lithostep.phrases import counted
from lithostep.well import FAMILIES, Curve, Note, Well, convert
from lithostep.well.flags import flagged_rows, flagged_text, flags_on
from lithostep.well.units import convertible
from lithostep.well.vertical import Vertical

LIMESTONE = 2.71
# The families that may play a part, the best first.
STAND_INS: dict[LogRole, tuple[str, ...]] = {role: (role,) for role in LOG_ROLES} | {
    "resistivity": ("resistivity", "resistivity_medium", "conductivity", "resistivity_shallow"),
    "porosity": ("porosity", "density_porosity", "sonic_porosity"),
}
_MAIN_LOGS = ("gamma", "density", "neutron", "sonic", "resistivity")
_SIGNED = ("porosity", "density_correction")
# In g/cm³ from the usual correction, which heavy mud moves. If much is so, the correction is at fault.
_ADRIFT, _MOST_ADRIFT = 0.2, 0.25
_SMOOTHED_M = 1.0
_BESIDE_M = 3


@dataclass(frozen=True, eq=False)
class Logs:
    """`values` has every role, all NaN if no curve plays it. The neutron is on the limestone scale."""

    well: Well
    curves: dict[LogRole, Curve]
    values: dict[str, Floats]
    washed_out: Bools
    notes: tuple[Note, ...]

    def has(self, *roles: LogRole) -> bool:
        return all(role in self.curves for role in roles)

    @property
    def calibrated_gamma(self) -> bool:
        return self.has("gamma") and not (self.curves["gamma"].relative or self.curves["gamma"].unit_doubt)

    @cached_property
    def thickness_m(self) -> Floats:
        tops, bases = self.well.sample_extents
        return (bases - tops) * self.well.metres_per_unit

    @cached_property
    def near_washout(self) -> Bools:
        """In or beside one. A cave too small to be flagged, as under a casing shoe, reads as pores."""
        return near(self.well.depth_m, self.washed_out, _BESIDE_M)

    @cached_property
    def vertical(self) -> Vertical:
        return Vertical(self.well)

    @cached_property
    def vertical_m(self) -> Floats:
        """True vertical depth."""
        return self.vertical.tvd(self.well.depth) * self.well.metres_per_unit

    @cached_property
    def separation(self) -> Floats:
        """Neutron less density porosity on limestone, without its noise: negative in sandstone and gas."""
        return self.smoothed(self.values["neutron"] - density_porosity(self.values["density"], LIMESTONE))

    def smoothed(self, values: Floats, length_m: float = _SMOOTHED_M) -> Floats:
        """The running median of the values that are present."""
        from scipy.ndimage import median_filter

        present, result = np.isfinite(values), values.copy()
        half = round(length_m / (self.well.step * self.well.metres_per_unit) / 2)
        half = min(half, (int(present.sum()) - 1) // 2)
        if half > 0:
            result[present] = median_filter(values[present], 2 * half + 1, mode="reflect")
        return result


def logs_of(well: Well, choices: tuple[LogChoice, ...]) -> Logs:
    """Find, convert and clean the logs. One whose unit is in doubt is left out, with a warning."""
    named = {choice.role: choice.curve for choice in choices}
    # A resistivity at the top of its tool's range is the best of the pay, and still bounds its saturation.
    resistive = {c.name for c in well.curves if c.family and c.family.key in STAND_INS["resistivity"]}
    flags = tuple(
        replace(flag, curves=tuple(set(flag.curves) - resistive)) if flag.kind == "clipped" else flag
        for flag in well.flags
    )
    curves: dict[LogRole, Curve] = {}
    values: dict[str, Floats] = {}
    notes = []
    for role in LOG_ROLES:
        values[role] = np.full(len(well.depth), np.nan)
        found = (well.best_of(family) for family in STAND_INS[role])
        curve = _named(well, role, named[role]) if role in named else next(filter(None, found), None)
        if curve is None:
            continue
        try:
            read = _converted(curve, role)
        except InputError as error:
            if role in named:
                raise SettingError(role, str(error)) from error
            notes.append(Note(f"{curve.name} is not used. {error}", severity="warning"))
            continue
        read = np.where(flagged_rows(well.depth, flags_on(flags, [curve.name])), np.nan, read)
        if np.isfinite(read).any():
            curves[role], values[role] = curve, read
        else:
            notes.append(Note(f"{curve.name} is not used: it has no sound value.", severity="warning"))
    main = [curve.name for role, curve in curves.items() if role in _MAIN_LOGS]
    if spoiled := flags_on(flags, main):
        notes.append(Note(f"Flagged and left out: {flagged_text(spoiled, well.depth_unit)}."))
    pads = flags_on(flags, [curves[role].name for role in ("density", "neutron") if role in curves])
    washed_out = flagged_rows(well.depth, (flag for flag in pads if flag.kind == "washout"))
    if (adrift := _adrift(values) & ~washed_out).any():
        values["density"] = np.where(adrift, np.nan, values["density"])
        samples, name = counted(int(adrift.sum()), "sample"), curves["density_correction"].name
        notes.append(Note(f"The density is left out at {samples}, where {name} is over {_ADRIFT:g} g/cm³."))
    return Logs(well, curves, values, washed_out | adrift, tuple(notes))


def _adrift(values: dict[str, Floats]) -> Bools:
    """Where the density pad is off the wall, as it can be in a hole that the caliper finds in gauge."""
    correction = values["density_correction"] + 0 * values["density"]
    known = np.isfinite(correction)
    if not known.any():
        return known
    adrift = np.abs(correction - np.median(correction[known])) > _ADRIFT
    return adrift & (adrift.sum() <= _MOST_ADRIFT * known.sum())


def near(depths: Floats, samples: Bools, reach: float) -> Bools:
    """Which depths lie within reach of one of these samples."""
    marked = np.sort(depths[samples])
    return np.searchsorted(marked, depths + reach) > np.searchsorted(marked, depths - reach)


def layer_medians(values: Floats, layer_of: Ints) -> Floats:
    """Each value as the median of its layer, which a bed's shoulders hardly move. Gaps stay gaps."""
    rows = np.flatnonzero(np.isfinite(values) & (layer_of >= 0))
    layers = layer_of[rows]
    ordered = values[rows][np.lexsort((values[rows], layers))]
    first, stop = np.searchsorted(layers, layers), np.searchsorted(layers, layers, side="right")
    result = values.copy()
    result[rows] = (ordered[(first + stop - 1) // 2] + ordered[(first + stop) // 2]) / 2
    return result


def _named(well: Well, role: LogRole, name: str) -> Curve | None:
    if name and name not in well:
        raise SettingError(role, f"{well.name} has no curve '{name}'. It has: {', '.join(well.names)}.")
    return well[name] if name else None


def _converted(curve: Curve, role: LogRole) -> Floats:
    if role == "gamma" or role == "potential":
        return curve.values
    if role == "resistivity" and convertible(curve.unit, "mS/m"):
        with np.errstate(divide="ignore"):
            values = 1000 / curve.values_in("mS/m")
    elif not convertible(curve.unit, FAMILIES[role].unit) and not curve.unit_doubt:
        stated = f"is in {curve.symbol}" if curve.symbol else "has no unit"
        raise InputError(f"{curve.name} {stated}, but {FAMILIES[role].unit} is needed.")
    else:
        values = curve.values_in(FAMILIES[role].unit)
    if role == "neutron":
        return values - convert(matrix_shift(curve), curve.unit, "v/v")
    return values if role in _SIGNED else np.where(np.isfinite(values) & (values > 0), values, np.nan)
