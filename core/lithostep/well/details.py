"""What is known of a well besides its logs."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from lithostep.arrays import Floats, FrozenArrays
from lithostep.named_choices import CheckedChoices
from lithostep.notebook import data_frame
from lithostep.well.marks import Length, Lengths

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Note(CheckedChoices):
    """One line of an import report: what was found, and what was done about it.

    Attributes
    ----------
    text : str
        The finding, in words.
    line : int or None
        The file's line, from 1; None if it concerns no one line.
    severity : {"info", "warning"}
        A warning marks what should be checked.
    source : str
        The name of the file.
    """

    text: str
    line: int | None = None
    severity: Literal["info", "warning"] = "info"
    source: str = ""

    def __str__(self) -> str:
        return self.text if self.line is None else f"Line {self.line}: {self.text}"


@dataclass(frozen=True)
class HeaderItem(CheckedChoices):
    """A line of a log's header. It is only text: the heights that are computed with are in `Datums`.

    Parameters
    ----------
    name : str
        The mnemonic, such as "COMP".
    value, unit, description : str, optional
        As the file has them.
    section : {"well", "parameter"}, optional
        The section of LAS that it belongs in.
    """

    name: str
    value: str = ""
    unit: str = ""
    description: str = ""
    section: Literal["well", "parameter"] = "well"


@dataclass(frozen=True)
class ListedDepths:
    """A point of the hole as a table of tops gave it, in the well's unit. It stays if the top is moved.

    Parameters
    ----------
    md : float
        Measured depth.
    tvd, tvdss : float, optional
        Vertical depth below the depth reference and below sea level, both positive downwards.
    """

    md: Length
    tvd: Length | None = None
    tvdss: Length | None = None


@dataclass(frozen=True)
class Top:
    """A formation top.

    Parameters
    ----------
    name : str
        The formation or marker.
    depth : float
        Measured depth, in the well's unit.
    level : str, optional
        Its rank as its table gave it, in small letters, such as "group" or "formation".
    listed : ListedDepths, optional
        The vertical depths that its table gave. They check the well's path, or stand in for a survey.
    """

    name: str
    depth: Length
    level: str = field(default="", repr=False, compare=False)
    listed: ListedDepths | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Datums:
    """A well's heights above sea level, in its own unit, and its place. None stands for not known.

    Parameters
    ----------
    reference : float, optional
        The zero of measured depth: kelly bushing or rig floor. Depths below sea level need it.
    ground : float, optional
        Ground level, or the sea bed (negative) offshore.
    seismic : float, optional
        The datum from which seismic times count; sea level by default.
    easting, northing : float, optional
        The wellhead on the map, in the map's own unit. They are never converted.
    latitude, longitude : float, optional
        The wellhead in degrees north and east.
    """

    reference: Length | None = None
    ground: Length | None = None
    seismic: Length = 0.0
    easting: float | None = None
    northing: float | None = None
    latitude: float | None = None
    longitude: float | None = None


@dataclass(frozen=True, eq=False)
class Borrowed(FrozenArrays):
    """What a well takes from its checkshot table, for as long as nothing else states it.

    Attributes
    ----------
    reference : float or None
        The height of the zero of depth above sea level, in the well's unit; None if the well has its own.
    md, tvd : ndarray or None
        Measured depths from 0, and the vertical depths at them, which stand in for a survey. They give no
        direction. None if the well has a survey, or the table shows no deviation.
    """

    reference: Length | None = None
    md: Lengths | None = None
    tvd: Lengths | None = None


@dataclass(frozen=True, eq=False)
class Survey(FrozenArrays):
    """The stations of a deviation survey. `Well.trajectory` is the path through them.

    Parameters
    ----------
    depth : ndarray, shape (n,)
        Measured depths, increasing, in the well's unit.
    inclination : ndarray, shape (n,)
        Degrees from the vertical, 0 to 180.
    azimuth : ndarray, shape (n,)
        Degrees clockwise from north.
    """

    depth: Lengths
    inclination: Floats
    azimuth: Floats

    def to_pandas(self) -> "DataFrame":
        """A row for each station: `depth` in the well's unit, `inclination` and `azimuth` in degrees."""
        columns = {"depth": self.depth, "inclination": self.inclination, "azimuth": self.azimuth}
        return data_frame(columns, {"inclination": "deg", "azimuth": "deg"})
