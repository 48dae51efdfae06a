"""What the interpreter chooses for a mineral model. Whatever is left unset follows from the well."""

import math
from dataclasses import dataclass, replace

from lithostep.blocking.lithology.components import COMPONENTS, LOGS
from lithostep.errors import SettingError
from lithostep.phrases import listed
from lithostep.well.marks import CurveName, TopName

# Beyond this factor from the usual σ, one log's weight drowns the others' in rounding.
_SIGMA_FACTOR = 1000


@dataclass(frozen=True)
class MineralLog:
    """How one kind of log takes part in a mineral model.

    Parameters
    ----------
    family : str
        "gamma", "density", "neutron", "sonic" or "photoelectric".
    used : bool, optional
        None uses the log unless it is a PEF that barite has spoiled.
    curve : str, optional
        The curve's name. None, or a name that the well lacks, takes the best of the family.
    sigma : float, optional
        Its uncertainty, in the unit of a `Component`'s end point. A larger one gives the log less say.
        None takes the usual one.
    """

    family: str
    used: bool | None = None
    curve: CurveName | None = None
    sigma: float | None = None


@dataclass(frozen=True)
class EndPoint:
    """What a log reads in one component alone, in place of the table's or the well's own value.

    Parameters
    ----------
    component : str
        A key of `COMPONENTS`.
    family : str
        The log's family.
    value : float
        In the unit that `Component` gives.
    """

    component: str
    family: str
    value: float


@dataclass(frozen=True)
class ZoneComponents:
    """Components of its own for a zone.

    Parameters
    ----------
    zone : str
        The zone's name, or words of it, in any letter case. In a well without it the choice is idle.
    components : tuple of str
        Keys of `COMPONENTS`.
    """

    zone: TopName
    components: tuple[str, ...]


@dataclass(frozen=True)
class MineralSettings:
    """The choices for a mineral model. With none made they suit any well.

    Parameters
    ----------
    components : tuple of str, optional
        Keys of `COMPONENTS`. None takes shale, quartz and water, and calcite if the logs can tell it.
    zones : tuple of ZoneComponents, optional
        Zones with other components. A later one overrules an earlier one.
    logs : tuple of MineralLog, optional
        Choices for single logs.
    end_points : tuple of EndPoint, optional
        Values that hold throughout the well.
    other_beds : bool, optional
        Where the components do not fit the logs, try coal, salt, anhydrite, dolomite and gas sand.
        None does so wherever the components were not chosen.
    """

    components: tuple[str, ...] | None = None
    zones: tuple[ZoneComponents, ...] = ()
    logs: tuple[MineralLog, ...] = ()
    end_points: tuple[EndPoint, ...] = ()
    other_beds: bool | None = None

    def log(self, family: str) -> MineralLog:
        """The choices for one log.

        Parameters
        ----------
        family : str
            The log's family.

        Returns
        -------
        MineralLog
            With nothing set if none were made.
        """
        return next((log for log in self.logs if log.family == family), MineralLog(family))

    def with_log(self, log: MineralLog) -> "MineralSettings":
        """Change the choices for one log.

        Parameters
        ----------
        log : MineralLog
            Replaces those for its family.

        Returns
        -------
        MineralSettings
            A changed copy.
        """
        logs = (log if family == log.family else self.log(family) for family in LOGS)
        return replace(self, logs=tuple(held for held in logs if held != MineralLog(held.family)))

    def with_end_point(self, component: str, family: str, value: float | None) -> "MineralSettings":
        """Set or reset one end point.

        Parameters
        ----------
        component, family : str
            As for an `EndPoint`.
        value : float or None
            None goes back to the table's or the well's own value.

        Returns
        -------
        MineralSettings
            A changed copy.
        """
        kept = [held for held in self.end_points if (held.component, held.family) != (component, family)]
        added = [] if value is None else [EndPoint(component, family, value)]
        return replace(self, end_points=(*kept, *added))


def check_settings(settings: MineralSettings) -> None:
    """Raise a `SettingError` for "components", "zones", "logs", "end_points", or a family for its σ."""
    if settings.components is not None:
        _check_components(settings.components, "components", "The model")
    for zone in settings.zones:
        _check_components(zone.components, "zones", zone.zone)
    for log in settings.logs:
        _check_family(log.family, "logs")
        kind = LOGS[log.family]
        least, most = kind.sigma / _SIGMA_FACTOR, kind.sigma * _SIGMA_FACTOR
        if log.sigma is not None and not least <= log.sigma <= most:
            raise SettingError(
                log.family,
                f"The uncertainty must lie between {least:g} and {most:g} {kind.unit}; "
                f"{kind.sigma:g} is usual.",
            )
    for point in settings.end_points:
        check_end_point(point)


def check_end_point(point: EndPoint) -> None:
    _check_known(point.component, "end_points")
    _check_family(point.family, "end_points")
    kind = LOGS[point.family]
    low, high = kind.range
    if not (math.isfinite(point.value) and low <= point.value <= high):
        raise SettingError(
            "end_points",
            f"{kind.title} of {point.component} must lie between {low:g} and {high:g} {kind.unit}, "
            f"not at {point.value:g}.",
        )


def _check_components(names: tuple[str, ...], field: str, whose: str) -> None:
    for name in names:
        _check_known(name, field)
    if len(set(names)) < 2:
        raise SettingError(field, f"{whose} needs at least two components.")


def _check_known(name: str, field: str) -> None:
    if name not in COMPONENTS:
        known = listed(COMPONENTS, len(COMPONENTS))
        raise SettingError(field, f"'{name}' is no known mineral or fluid. These are: {known}.")


def _check_family(family: str, field: str) -> None:
    if family not in LOGS:
        raise SettingError(field, f"'{family}' is no log of a mineral model. These are: {listed(LOGS)}.")
