"""The values of one log, or of one calculated curve, that a rock may have."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from lithostep.blocking.lithology.calculated import CALCULATED
from lithostep.blocking.lithology.scales import from_gapi, has_relative_scale, matrix_shift
from lithostep.well import Curve, convert
from lithostep.well.marks import CurveOrFamily
from lithostep.well.units import convertible


@dataclass(frozen=True)
class Range:
    """The values of one log that a rock may have.

    Parameters
    ----------
    log : str
        The key of a curve family, such as "gamma", so that the range carries over to other wells; or else a
        curve's name. A range for "neutron" is on the limestone scale. It may also be a key of
        `CALCULATED`, such as "layer.separation".
    low, high : float, optional
        The ends, both included. They are open unless given.
    unit : str, optional
        The unit of the ends; "" is whatever unit the curve has.
    """

    log: CurveOrFamily
    low: float = -inf
    high: float = inf
    unit: str = ""

    def applies_to(self, curve: Curve) -> bool:
        """Whether this range is about a curve.

        Parameters
        ----------
        curve : Curve
            A log of some well.

        Returns
        -------
        bool
            True if its name or family is `log`, and the ends can be had in its unit.
        """
        named = self.log.casefold() == curve.name.casefold()
        if not named and not (curve.family and curve.family.key == self.log):
            return False
        if not self.unit or (named and self.unit == curve.unit):
            return True
        return self.is_relative_on(curve) or (convertible(self.unit, curve.unit) and not curve.unit_doubt)

    def is_relative_on(self, curve: Curve) -> bool:
        """Whether this is a range in gAPI that a gamma log in other units meets on a relative scale.

        Parameters
        ----------
        curve : Curve
            A log of some well.

        Returns
        -------
        bool
            True if its cleanest and shaliest readings stand in for a calibration.
        """
        if known := CALCULATED.get(self.log):
            return "gamma" in known.needs and has_relative_scale(curve)
        return self.log == "gamma" and convertible(self.unit, "gAPI") and has_relative_scale(curve)

    def ends_for(self, curve: Curve) -> tuple[float, float]:
        """The ends in a curve's own unit, and on the scale of its matrix if it is a neutron log.

        Parameters
        ----------
        curve : Curve
            A log that the range applies to.

        Returns
        -------
        tuple of float
            The low and the high end.
        """
        if self.is_relative_on(curve):
            return from_gapi(curve, self.low), from_gapi(curve, self.high)
        low, high = self.ends_in(curve.unit) if self.unit else (self.low, self.high)
        shift = matrix_shift(curve) if self.log == "neutron" else 0.0
        return low + shift, high + shift

    def ends_in(self, unit: str) -> tuple[float, float]:
        """The ends in another unit.

        Parameters
        ----------
        unit : str
            A unit of the same quantity; slowness and velocity count as one.

        Returns
        -------
        tuple of float
            The low and the high end.
        """
        if convert(1.0, self.unit, unit) < convert(2.0, self.unit, unit):
            return convert(self.low, self.unit, unit), convert(self.high, self.unit, unit)
        # Between slowness and velocity the ends change places.
        low = convert(self.high, self.unit, unit) if 0 < self.high < inf else -inf
        return low, convert(self.low, self.unit, unit) if self.low > 0 else inf


def range_on(curve: Curve, low: float, high: float, others: Sequence[Curve] = ()) -> Range:
    """A range given in a curve's unit: for its family, unless one of the `others` shares that."""
    shared = any(other is not curve and other.family is curve.family for other in others)
    if curve.family is None or curve.unit_doubt or curve.relative or shared:
        return Range(curve.name, low, high, curve.unit)
    shift = matrix_shift(curve)
    return Range(curve.family.key, low - shift, high - shift, curve.unit)
