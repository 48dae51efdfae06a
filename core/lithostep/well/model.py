"""A well: curves on one depth axis, and what is known about the hole."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count
from typing import TYPE_CHECKING, Literal

import numpy as np

from lithostep.arrays import Floats, read_only
from lithostep.errors import InputError
from lithostep.named_choices import CheckedChoices, chosen
from lithostep.notebook import data_frame
from lithostep.phrases import counted, listed
from lithostep.well.curve import Curve, of_same_family
from lithostep.well.details import Borrowed, Datums, HeaderItem, Note, Survey, Top
from lithostep.well.families import FAMILIES
from lithostep.well.flags import Flag
from lithostep.well.lasio_export import las_file
from lithostep.well.listed_path import TOPS_TABLE, listed_path
from lithostep.well.marks import Lengths
from lithostep.well.trajectory import Trajectory, minimum_curvature, sinking_path
from lithostep.well.units import FOOT

if TYPE_CHECKING:
    from lasio import LASFile
    from pandas import DataFrame

DepthUnit = Literal["m", "ft"]
# A stretch with no rows is a step that is so many times those beside it, and longer than so many metres.
_BREAK_RATIO = 5
_SHORTEST_BREAK_M = 2
_NO_DATUMS = Datums()


@dataclass(frozen=True, eq=False)
class Well(CheckedChoices):
    """Curves on one increasing axis of measured depth, and what is known about the hole.

    `well["GR"]` gives a curve, and `"GR" in well` asks for one. A well never changes: `with_curves`,
    `with_tops` and `dataclasses.replace` give new ones.

    Parameters
    ----------
    name : str
        The well's name.
    depth : array_like, shape (n,)
        Measured depths in `depth_unit`, strictly increasing. The step need not be even.
    depth_unit : {"m", "ft"}, optional
        The unit of every depth and height of this well.
    curves : tuple of Curve, optional
        The logs, with distinct names and n values each.
    header : tuple of HeaderItem, optional
        The file's own header lines.
    datums : Datums, optional
        Heights above sea level, and the place on the map.
    survey : Survey, optional
        The deviation survey. Without one the hole is vertical, unless `borrows_deviation`.
    tops : tuple of Top, optional
        Formation tops, in order of depth.
    notes : tuple of Note, optional
        What was assumed and repaired on reading.
    synthetic : bool, optional
        Whether the logs were computed, not measured. Exported LAS says so.
    flags : tuple of Flag, optional
        Where logs are spoiled, as by casing or a washout.
    borrowed : Borrowed, optional
        What it has from its checkshots for want of its own. A project's `Entry` sets it.

    Raises
    ------
    InputError
        If the depths do not increase, two curves share a name, or a curve has another length.

    Examples
    --------
    >>> import numpy as np
    >>> from lithostep import Curve
    >>> well = Well("A-1", [1000.0, 1000.5, 1001.0], "m", (Curve("GR", [45, 80, np.nan], "gAPI"),))
    >>> well
    <Well 'A-1': 1000 to 1001 m, 3 samples; GR>
    >>> well["gr"]
    <Curve 'GR' in gAPI: 2 of 3 values present, 45 to 80>
    """

    name: str
    depth: Lengths
    depth_unit: DepthUnit = "m"
    curves: tuple[Curve, ...] = ()
    header: tuple[HeaderItem, ...] = ()
    datums: Datums = _NO_DATUMS
    survey: Survey | None = None
    tops: tuple[Top, ...] = ()
    notes: tuple[Note, ...] = ()
    synthetic: bool = False
    flags: tuple[Flag, ...] = ()
    borrowed: Borrowed | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "depth", read_only(self.depth))
        if self.depth.ndim != 1 or not len(self.depth):
            raise InputError("A well needs at least one depth.")
        if not np.isfinite(self.depth).all() or (np.diff(self.depth) <= 0).any():
            raise InputError("The depths of a well must increase.")
        if len(set(self.names)) < len(self.curves):
            raise InputError("The curves of a well need distinct names.")
        for curve in self.curves:
            if curve.values.shape != self.depth.shape:
                raise InputError(f"{curve.name} has {curve.values.size} values for {len(self.depth)} depths.")

    def __repr__(self) -> str:
        span = f"{self.depth[0]:.7g} to {self.depth[-1]:.7g} {self.depth_unit}"
        curves = listed(self.names) if self.curves else "no curves"
        mark = " (synthetic)" if self.synthetic else ""
        return f"<Well {self.name!r}{mark}: {span}, {counted(len(self.depth), 'sample')}; {curves}>"

    def to_pandas(self) -> "DataFrame":
        """The logs as a table indexed by measured depth, in the well's unit. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            A copy, with a column for each curve. The index is named "depth", with a number after it if a
            curve has that name. `attrs["units"]` holds the units by name.

        Examples
        --------
        >>> from lithostep import Curve
        >>> table = Well("A-1", [1000.0, 1000.5], "m", (Curve("GR", [45, 80], "gAPI"),)).to_pandas()
        >>> float(table.loc[1000.5, "GR"]), table.attrs["units"]
        (80.0, {'depth': 'm', 'GR': 'gAPI'})
        """
        index = self.unused_name("depth") if "depth" in self.names else "depth"
        columns = {index: self.depth} | {curve.name: curve.values for curve in self.curves}
        units = {index: self.depth_unit} | {curve.name: curve.unit for curve in self.curves}
        return data_frame(columns, units, index)

    def to_lasio(self) -> "LASFile":
        """The logs, header and datums as a `lasio.LASFile`, which `read_well` takes back.

        Names, units and values are exact, with NaN where a value is missing. Tops, the survey and the
        notes have no place in it. For a file prefer `write_las`: lasio's own writer rounds
        to five decimals, and does not mend names that LAS cannot hold.

        Returns
        -------
        lasio.LASFile
            A copy, with the depth as its first curve.

        Examples
        --------
        >>> from lithostep import Curve
        >>> las = Well("007", [1000.0, 1000.5], "m", (Curve("GR", [45, 80], "gAPI"),)).to_lasio()
        >>> las.well.WELL.value, las.keys(), las.curves.GR.unit, las["GR"].tolist()
        ('007', ['DEPT', 'GR'], 'gAPI', [45.0, 80.0])
        """
        return las_file(self)

    @property
    def names(self) -> tuple[str, ...]:
        """The curves' names, in their order."""
        return tuple(curve.name for curve in self.curves)

    def find(self, name: str) -> Curve | None:
        """The curve of a name, if there is one.

        Parameters
        ----------
        name : str
            Letter case matters only between two curves that differ by it.

        Returns
        -------
        Curve or None
            None where `well[name]` would raise `MissingCurve`.
        """
        exact = (curve for curve in self.curves if curve.name == name)
        loose = (curve for curve in self.curves if curve.name.casefold() == name.casefold())
        return next(exact, None) or next(loose, None)

    def __contains__(self, name: str) -> bool:
        return self.find(name) is not None

    def __getitem__(self, name: str) -> Curve:
        curve = self.find(name)
        if curve is None:
            raise MissingCurve(f"{self.name} has no curve '{name}'. It has: {', '.join(self.names)}.")
        return curve

    def best_of(self, family: str) -> Curve | None:
        """The curve that best stands for a family.

        Of those with at least half as many values as the fullest, it has the most customary mnemonic. A
        gamma log in gAPI comes before one in counts. A predicted curve is taken only if none was measured.

        Parameters
        ----------
        family : str
            A key of `FAMILIES`, such as "sonic".

        Returns
        -------
        Curve or None
            None if no curve with values is of that family.
        """
        family = chosen("family", family, FAMILIES)
        members = [c for c in self.curves if c.family and c.family.key == family and c.count]
        members = [curve for curve in members if not curve.predicted] or members
        fullest = max((curve.count for curve in members), default=0)
        covered = [curve for curve in members if curve.count >= fullest / 2]
        return min(covered, key=lambda curve: (curve.relative, curve.rank, -curve.count), default=None)

    @cached_property
    def unspoiled(self) -> "Well":
        """A copy in which every flagged value is missing; the well itself if it has no flags."""
        if not self.flags:
            return self
        curves = []
        for curve in self.curves:
            spoiled = np.zeros(len(self.depth), bool)
            for flag in (flag for flag in self.flags if curve.name in flag.curves):
                spoiled |= (self.depth >= flag.top) & (self.depth <= flag.base)
            if spoiled.any():
                curve = of_same_family(replace(curve, values=np.where(spoiled, np.nan, curve.values)), curve)
            curves.append(curve)
        return replace(self, curves=tuple(curves), flags=())

    def with_curves(self, *curves: Curve) -> "Well":
        """A copy with further curves.

        Parameters
        ----------
        *curves : Curve
            Each is added at the end, or replaces the curve of exactly its name.

        Returns
        -------
        Well
            The new well.
        """
        merged = {curve.name: curve for curve in (*self.curves, *curves)}
        return replace(self, curves=tuple(merged.values()))

    def unused_name(self, wanted: str) -> str:
        """A name for a new curve.

        Parameters
        ----------
        wanted : str
            The name to start from.

        Returns
        -------
        str
            `wanted`, numbered from 2 if a curve has that name in any letter case.
        """
        return unused_name(wanted, self.names)

    def with_tops(self, tops: Iterable[Top]) -> "Well":
        """A copy with other tops.

        Parameters
        ----------
        tops : iterable of Top
            They replace the well's own.

        Returns
        -------
        Well
            The new well, with the tops in order of depth.
        """
        return replace(self, tops=tuple(sorted(tops, key=lambda top: top.depth)))

    @property
    def metres_per_unit(self) -> float:
        """The length of the unit of depth in metres: 1 or 0.3048."""
        return FOOT if self.depth_unit == "ft" else 1.0

    @cached_property
    def depth_m(self) -> Floats:
        """The measured depths in metres, whatever the well's unit."""
        return read_only(self.depth * self.metres_per_unit)

    @cached_property
    def trajectory(self) -> Trajectory:
        """The path of the hole, in the well's unit; without a survey vertical, unless `borrows_deviation`."""
        survey = self.survey or Survey(np.zeros(1), np.zeros(1), np.zeros(1))
        path = minimum_curvature(survey.depth, survey.inclination, survey.azimuth, self.datums.reference)
        if lent := self._lent_path:
            path = replace(sinking_path(*lent[1:]), reference=self.datums.reference)
        return replace(path, unit=self.depth_unit, logged_to=float(self.depth[-1]))

    @cached_property
    def _lent_path(self) -> tuple[str, Floats, Floats] | None:
        if self.survey:
            return None
        if (lent := self.borrowed) and lent.md is not None and lent.tvd is not None:
            return "checkshot table", lent.md, lent.tvd
        path = listed_path(self.tops, self.datums.reference, self.metres_per_unit)
        return None if path is None else (TOPS_TABLE, path[0], path[1])

    @property
    def deviation_lender(self) -> str:
        """What stands in for a survey: "checkshot table", or else "tops table"; "" if nothing does."""
        return self._lent_path[0] if self._lent_path else ""

    @property
    def borrows_reference(self) -> bool:
        """Whether the height of the depth reference is the checkshot table's, as nothing else states it."""
        lent = self.borrowed.reference if self.borrowed else None
        return lent is not None and lent == self.datums.reference

    @property
    def borrows_deviation(self) -> bool:
        """Whether the vertical depths are those of a table of checkshots or tops, as there is no survey."""
        return self._lent_path is not None

    def as_stated(self) -> "Well":
        """The well without what it has from its checkshots; itself if it has nothing from them."""
        datums = replace(self.datums, reference=None) if self.borrows_reference else self.datums
        return replace(self, datums=datums, borrowed=None) if self.borrowed else self

    @cached_property
    def step(self) -> float:
        """The median distance between samples, in the well's unit; 1 if there is only one sample."""
        return float(np.median(np.diff(self.depth))) if len(self.depth) > 1 else 1.0

    @cached_property
    def breaks(self) -> Floats:
        """Depths of the samples that follow a stretch with no rows at all.

        That is a step of over 2 m which is also over five times the steps beside it.
        """
        steps = np.diff(self.depth)
        if len(steps) < 2:
            return read_only([])
        padded = np.pad(steps, 1, mode="reflect")
        beside = np.maximum(padded[:-2], padded[2:])
        jumps = (steps > _BREAK_RATIO * beside) & (steps * self.metres_per_unit > _SHORTEST_BREAK_M)
        return read_only(self.depth[1:][jumps])

    @cached_property
    def sample_extents(self) -> tuple[Floats, Floats]:
        """Top and base of the rock that each sample stands for: midway to its neighbours.

        Beside a stretch with no rows a sample reaches half the usual step; the first and last end the well.
        """
        depth = self.depth
        middles = (depth[1:] + depth[:-1]) / 2
        tops, bases = np.append(depth[0], middles), np.append(middles, depth[-1])
        after = np.searchsorted(depth, self.breaks)
        tops[after], bases[after - 1] = depth[after] - self.step / 2, depth[after - 1] + self.step / 2
        return read_only(tops), read_only(bases)


def unused_name(wanted: str, names: Iterable[str]) -> str:
    taken = {name.casefold() for name in names}
    candidates = chain([wanted], (f"{wanted}{number}" for number in count(2)))
    return next(name for name in candidates if name.casefold() not in taken)


class MissingCurve(InputError, KeyError):
    """A well has no curve of that name. Also a `KeyError`, as `well[name]` leads a script to expect."""

    __str__ = InputError.__str__
