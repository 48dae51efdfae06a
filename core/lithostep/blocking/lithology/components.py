"""The minerals and fluids that a model can hold, and the logs that it can use."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lithostep_resources import load_toml


@dataclass(frozen=True, eq=False)
class Component:
    """A mineral or a fluid. `COMPONENTS` holds them by name.

    Attributes
    ----------
    name : str
        In lower case, such as "quartz".
    kind : str
        What it counts as: "fluid", "clay", "sand", "heavy", or the rock that it makes, such as "limestone".
    colour, pattern : str
        How it is drawn, as for a `Rock`.
    end_points : mapping of str to float
        What each log reads in it alone: "gamma" in gAPI, "density" in g/cm³, "neutron" in v/v on the
        limestone scale, "sonic" in µs/ft, and "photoelectric" as U in b/cm³.
    """

    name: str
    kind: str
    colour: str
    pattern: str
    end_points: Mapping[str, float]


@dataclass(frozen=True)
class LogKind:
    """A family of logs as the model reads it: in `unit`, with a usual `sigma` and possible end points."""

    title: str
    mnemonic: str
    unit: str
    sigma: float
    range: list[float]


_TABLE = load_toml("minerals.toml")
LOGS: Mapping[str, LogKind] = {family: LogKind(**row) for family, row in _TABLE["logs"].items()}
"""By family. Arrays of logs have their columns in this order."""
GAMMA, DENSITY, NEUTRON, SONIC, PHOTOELECTRIC = range(len(LOGS))
COMPONENTS: Mapping[str, Component] = {
    name: Component(name, row["kind"], row["colour"], row["pattern"], {log: float(row[log]) for log in LOGS})
    for name, row in _TABLE["components"].items()
}
"""Every `Component` by name, in the order in which they are drawn."""
PLACE = {name: place for place, name in enumerate(COMPONENTS)}


def in_order(names: Iterable[str]) -> tuple[str, ...]:
    """The components among `names`, each once, in the order of `COMPONENTS`."""
    wanted = set(names)
    return tuple(name for name in COMPONENTS if name in wanted)
