"""The logs that a model reads, found in any well and put on one scale, with the separations between them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lithostep.arrays import Floats, Ints
from lithostep.blocking.lithology.standard_logs import StandardLogs, running_quantile
from lithostep.blocking.samples import fitted_scale
from lithostep.well import FAMILIES, Curve, Well, convert
from lithostep.well.units import convertible

STANDARD = ("gamma", "density", "neutron", "sonic", "resistivity", "photoelectric")
"""These families are read on the textbooks' scales, whatever their names and units."""
# Porosity is (value − matrix) / (water − matrix), in quartz sand.
_MATRIX_AND_WATER = {"density": (2.65, 1.0), "neutron": (0.0, 1.0), "sonic": (55.5, 189.0)}
_SEPARATIONS = (("neutron", "density"), ("sonic", "density"), ("neutron", "sonic"))
_ABSURD = 1e12


@dataclass(frozen=True)
class ModelLog:
    """One log that a model reads.

    Attributes
    ----------
    name : str
        The curve's name in the first well that had it. In a well without that name its family stands in.
    family : str
        The key of its family; "" if it has none.
    unit : str
        The unit to which it is converted.
    logarithmic : bool
        Whether its logarithm is taken.
    """

    name: str
    family: str = ""
    unit: str = ""
    logarithmic: bool = False

    @property
    def key(self) -> str:
        """What the model's inputs call it."""
        return self.family if self.family in STANDARD else f"curve {self.name}"

    @property
    def title(self) -> str:
        """Its name in a sentence."""
        return FAMILIES[self.family].title.lower() if self.family in STANDARD else self.name


def model_log(curve: Curve) -> ModelLog:
    family = curve.family.key if curve.family else ""
    unit = FAMILIES[family].unit if family in STANDARD else curve.unit
    return ModelLog(curve.name, family, unit, curve.logarithmic)


def curves_for(log: ModelLog, well: Well) -> list[Curve]:
    """The curve that stands for a log in a well, followed by the runs that continue it."""
    kin = [c for c in well.curves if c.count and (c.family.key if c.family else "") == log.family]
    named = well.find(log.name)
    first = named if named in kin else well.best_of(log.family) if log.family in FAMILIES else None
    if first is None:
        return []
    lacking = np.isnan(first.values)
    others = (curve for curve in kin if log.family in STANDARD and not curve.predicted)
    return [first, *(c for c in others if 2 * np.isfinite(c.values[lacking]).sum() > c.count)]


class Channels:
    """A well's values of some `ModelLog`s and of their separations, by key; NaN where they are missing."""

    def __init__(self, well: Well, logs: tuple[ModelLog, ...]) -> None:
        self.depth = well.depth_m
        self.standard = StandardLogs(well, [c for log in logs for c in curves_for(log, well)])
        self.values = {log.key: self._read(well, log) for log in logs}
        self.needs: dict[str, tuple[str, ...]] = {key: (key,) for key in self.values}
        """For each channel, the keys of the logs that it is made from."""
        for pair in _SEPARATIONS:
            if set(pair) <= self.values.keys():
                self.values["-".join(pair)] = self._porosity(pair[0]) - self._porosity(pair[1])
                self.needs["-".join(pair)] = pair
        self._sums: dict[tuple[str, int], tuple[Floats, Floats]] = {}
        self._quantiles: dict[tuple[str, float, float], Floats] = {}

    def _read(self, well: Well, log: ModelLog) -> Floats:
        values = np.full(len(self.depth), np.nan)
        if log.family in STANDARD:
            values = self.standard[log.family]
        elif curves := curves_for(log, well):
            curve = curves[0]
            if curve.unit == log.unit:
                values = fitted_scale(curve.values, log.logarithmic)
            elif convertible(curve.unit, log.unit) and not curve.unit_doubt:
                with np.errstate(divide="ignore"):
                    values = fitted_scale(convert(curve.values, curve.unit, log.unit), log.logarithmic)
        return np.where(np.abs(values) < _ABSURD, values, np.nan)

    def _porosity(self, key: str) -> Floats:
        matrix, water = _MATRIX_AND_WATER[key]
        return (self.values[key] - matrix) / (water - matrix)

    def mean(self, key: str, firsts: Ints, stops: Ints, power: int = 1) -> Floats:
        """The mean by thickness of a channel, or of a power of it, from `firsts` to before `stops`."""
        if (key, power) not in self._sums:
            self._sums[key, power] = self.standard.sums_of(self.values[key] ** power)
        totals, metres = self._sums[key, power]
        logged = metres[stops] - metres[firsts]
        return (totals[stops] - totals[firsts]) / np.where(logged > 0, logged, np.nan)

    def quantile(self, key: str, length: float, share: float) -> Floats:
        """For each sample, a quantile of a channel over so many metres about it."""
        if (key, length, share) not in self._quantiles:
            self._quantiles[key, length, share] = running_quantile(
                self.depth, self.values[key], length, share
            )
        return self._quantiles[key, length, share]

    def reach(self, edges: Ints, metres: float) -> Ints:
        """The edges between samples that lie so far below these edges, or above them if `metres` is negative.

        Edge i is the top of sample i. At least one sample lies between, unless the well ends.
        """
        at = np.append(self.standard.tops, self.standard.bases[-1])
        far = np.searchsorted(self.depth, at[edges] + metres)
        far = np.maximum(far, edges + 1) if metres > 0 else np.minimum(far, edges - 1)
        return np.clip(far, 0, len(self.depth))


@lru_cache(maxsize=4)
def channels_of(well: Well, logs: tuple[ModelLog, ...]) -> Channels:
    return Channels(well, logs)
