"""How each result of an evaluation was made."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from lithostep.petrophysics.parameters import PARAMETERS
from lithostep.well import Curve
from lithostep.well.history import made_by
from lithostep.well.steps import CurveStep, History

ZoneValues = Iterable[Mapping[str, float | str | tuple[float, float] | None]]
"""For each zone, the parameters in use: a value, or the ends of one that varies with depth."""

_ROCK = ("Shale", "Porosity")
_WATER = (*_ROCK, "Water")
_ALL = (*_WATER, "Permeability", "Cut-offs")
_GROUPS = {
    "VSH": ("Shale",),
    **dict.fromkeys(("PHIT", "PHIE", "VSAND", "VCARB", "RHOMA", "COAL", "SALT", "BADHOLE"), _ROCK),
    **dict.fromkeys(("SW", "BVW", "BVH", "RW", "RWA"), _WATER),
    "PERM": (*_WATER, "Permeability"),
}
"""The groups of parameters behind a result; all of them for any other."""


def result_histories(
    titles: Mapping[str, str], logs: Mapping[str, Curve], zones: ZoneValues, by_layer: bool
) -> dict[str, History]:
    """For each result, given by its name and title. Its own parameters come before those it rests on."""
    said = _parameters(zones, logs.get("gamma"))
    # This runs at every move of a drag, so the logs' own steps are gathered only twice.
    of_all = made_by("", logs.values())
    of_rock = made_by("", (log for role, log in logs.items() if role != "resistivity"))
    histories = {}
    for name, title in titles.items():
        groups = _GROUPS.get(name, _ALL)
        own, *earlier = of_all if "Water" in groups else of_rock
        parts = [f"{title}, by the petrophysical evaluation{' of layers' * by_layer}"]
        parts += [f"{group} ({'; '.join(said[group])})" for group in reversed(groups) if said[group]]
        histories[name] = (CurveStep(". ".join(parts), own.inputs), *earlier)
    return histories


def _parameters(zones: ZoneValues, gamma: Curve | None) -> dict[str, list[str]]:
    """By group, each parameter in use with its value, or its range over the zones."""
    values: dict[str, set[float | str]] = defaultdict(set)
    varying = set()
    for zone in zones:
        for name, value in zone.items():
            if isinstance(value, tuple):
                values[name].update(value)
                varying.add(name)
            elif value is not None and value == value:
                values[name].add(value)
    said = defaultdict(list)
    for name, spec in PARAMETERS.items():
        held = sorted(values[name])
        if not held or held == ["none"]:
            continue
        if spec.choices:
            text = " or ".join(dict(spec.choices)[str(each)] for each in held)
        else:
            unit = gamma.symbol if gamma and name.startswith("gamma_") else spec.unit
            text = f"{' to '.join(dict.fromkeys(f'{end:.4g}' for end in (held[0], held[-1])))} {unit}".strip()
        how = ", varying with depth" if name in varying else " by zone"
        said[spec.group].append(f"{spec.title}: {text}{how * (len(held) > 1)}")
    return said
