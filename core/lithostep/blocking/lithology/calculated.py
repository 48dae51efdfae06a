"""The curves that are calculated for each layer, over which a row of a rock table may range."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from lithostep.arrays import Floats
from lithostep.blocking.lithology.components import COMPONENTS
from lithostep.blocking.lithology.readings import THIN_M, Readings
from lithostep.blocking.lithology.responses import density_porosity, electron_density, separation_of

_CLEAN_GAPI = 20.0
# Beyond this there is too little matrix for its properties to be read.
_MOST_POROSITY = 0.7
# A thin bed that reads this many times its surroundings may be any amount more resistive.
_UNRESOLVED_RATIO = 2.0
_MINERALS = ("quartz", "calcite", "dolomite")
_UNMIXING = np.linalg.inv(
    [
        *(
            [COMPONENTS[name].end_points[log] for name in (*_MINERALS, "water")]
            for log in ("density", "neutron", "photoelectric")
        ),
        [1.0] * 4,
    ]
)


@dataclass(frozen=True)
class Calculated:
    """A curve with one value for each layer. `CALCULATED` holds them by the key that a `Range` names.

    Attributes
    ----------
    title : str
        Its name in words.
    unit : str
        The unit of its values.
    needs : tuple of str
        The keys of the curve families that the well must have, whether or not they are in the fit.
    meaning : str
        How it is calculated, in a sentence.
    formula : callable
        Internal: gives its values from the layers' readings.
    """

    title: str
    unit: str
    needs: tuple[str, ...]
    meaning: str
    formula: Callable[[Readings], Floats] = field(repr=False)


def calculated(readings: Readings, key: str) -> Floats:
    """One of `CALCULATED` for each interval, in its unit; NaN where a log that it needs is missing."""
    if key not in readings.calculated:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            readings.calculated[key] = CALCULATED[key].formula(readings)
    return readings.calculated[key]


def _shale_volume(read: Readings) -> Floats:
    return np.clip((read["gamma"] - _CLEAN_GAPI) / (read["shale line"] - _CLEAN_GAPI), 0, 1)


def _clean_separation(read: Readings) -> Floats:
    shale = COMPONENTS["shale"].end_points
    of_shale = separation_of(np.array(shale["neutron"]), np.array(shale["density"]))
    return calculated(read, "layer.separation") - of_shale * calculated(read, "layer.shale_volume")


def _porosity(read: Readings) -> Floats:
    return (read["neutron"] + density_porosity(read["density"])) / 2


def _of_matrix(read: Readings, bulk: Floats, log: str) -> Floats:
    porosity = calculated(read, "layer.porosity")
    solid = np.where(porosity < _MOST_POROSITY, 1 - porosity, np.nan)
    return (bulk - porosity * COMPONENTS["water"].end_points[log]) / solid


def _absorption(read: Readings) -> Floats:
    return read["photoelectric"] * electron_density(read["density"])


def _share(mineral: str, read: Readings) -> Floats:
    logs = np.array([read["density"], read["neutron"], _absorption(read), np.ones(len(read))])
    volumes = np.maximum(_UNMIXING[: len(_MINERALS)] @ logs, 0)
    return np.asarray(volumes[_MINERALS.index(mineral)] / volumes.sum(axis=0))


def _sonic_plateau(read: Readings) -> Floats:
    return np.where(read.logged_share("sonic plateau") >= 0.5, read["sonic plateau"], np.nan)


def _proven_conductivity(read: Readings) -> Floats:
    # In washed-out salt a shallow tool reads the mud.
    shallow = any(c.family and c.family.key == "resistivity_shallow" for c in read.logs.curves["resistivity"])
    unresolved = (read.thickness < THIN_M) & (calculated(read, "layer.resistivity_ratio") > _UNRESOLVED_RATIO)
    return np.where(unresolved | shallow, 0, np.nan_to_num(1000 / calculated(read, "layer.resistivity")))


_PAIR = ("density", "neutron")
_PEAK = "The extreme of a layer under 2.5 m thick, on the side where it stands out; else the mean."
_CONTRAST = "How far the peak stands out from the medians of both the 10 m above and the 10 m below."
_SHARP = {"density": "g/cm³", "neutron": "v/v", "sonic": "µs/ft"}

CALCULATED: Mapping[str, Calculated] = {
    "layer.shale_volume": Calculated(
        "Shale volume",
        "v/v",
        ("gamma",),
        "The gamma ray from 0 at 20 gAPI to 1 at the shales within 150 m.",
        _shale_volume,
    ),
    "layer.separation": Calculated(
        "Neutron-density separation",
        "v/v",
        _PAIR,
        "Neutron less density porosity, both on limestone: below 0 in sand and gas, above in shale.",
        lambda read: separation_of(read["neutron"], read["density"]),
    ),
    "layer.clean_separation": Calculated(
        "Separation without shale",
        "v/v",
        ("gamma", *_PAIR),
        "The separation less that of its shale volume: -0.06 in sandstone, 0 in limestone, 0.14 in dolomite.",
        _clean_separation,
    ),
    "layer.porosity": Calculated(
        "Apparent porosity", "v/v", _PAIR, "The mean of neutron and density porosity on limestone.", _porosity
    ),
    "layer.matrix_density": Calculated(
        "Apparent matrix density",
        "g/cm³",
        _PAIR,
        "The density without the water of the apparent porosity.",
        lambda read: _of_matrix(read, read["density"], "density"),
    ),
    "layer.matrix_slowness": Calculated(
        "Apparent matrix slowness",
        "µs/ft",
        (*_PAIR, "sonic"),
        "The sonic without the water of the apparent porosity, by the time average.",
        lambda read: _of_matrix(read, read["sonic"], "sonic"),
    ),
    "layer.pef": Calculated(
        "PEF",
        "b/e",
        ("photoelectric",),
        "The mean photoelectric factor, unless the well's shows barite in the mud.",
        lambda read: read["photoelectric"],
    ),
    **{
        f"layer.{mineral}": Calculated(
            f"{mineral.capitalize()} share",
            "v/v",
            (*_PAIR, "photoelectric"),
            "Of the solids, in the mineral model of quartz, calcite, dolomite and water. For clean rock.",
            partial(_share, mineral),
        )
        for mineral in _MINERALS
    },
    "layer.resistivity": Calculated(
        "Resistivity",
        "Ω·m",
        ("resistivity",),
        "The geometric mean of the deepest resistivity or conductivity log.",
        lambda read: 10 ** read["resistivity"],
    ),
    "layer.resistivity_ratio": Calculated(
        "Resistivity ratio",
        "",
        ("resistivity",),
        "The resistivity over that of the 10 m above and below.",
        lambda read: 10 ** (read["resistivity"] - np.add(*read.sides("resistivity")) / 2),
    ),
    "layer.conductivity": Calculated(
        "Proven conductivity",
        "mS/m",
        (),
        "1000 over the resistivity; 0 without a deep or medium log, and in a thin bed too resistive for it.",
        _proven_conductivity,
    ),
    "layer.sp_shale": Calculated(
        "Shale volume from SP",
        "v/v",
        ("potential",),
        "The SP from 0 at the sand line to 1 at the shale line within 50 m, if they are 10 mV apart.",
        lambda read: np.clip(read["sp index"], 0, 1),
    ),
    **{
        f"layer.{family}_peak": Calculated(
            f"Peak {family}", unit, (family,), _PEAK, partial(Readings.peak, family=family)
        )
        for family, unit in _SHARP.items()
    },
    **{
        f"layer.{family}_contrast": Calculated(
            f"{family.capitalize()} contrast",
            unit,
            (family,),
            _CONTRAST,
            partial(Readings.contrast, key=family),
        )
        for family, unit in _SHARP.items()
    },
    "layer.sonic_plateau": Calculated(
        "Sonic plateau",
        "µs/ft",
        ("sonic",),
        "The level of a sonic that is flat to 0.5 µs/ft over 10 m, as in rock without pores; else missing.",
        _sonic_plateau,
    ),
    "layer.porosity_logs": Calculated(
        "Porosity logs",
        "",
        (),
        "How many of density, neutron and sonic the layer has, for a row that must yield to better evidence.",
        lambda read: np.isfinite([read[family] for family in _SHARP]).sum(axis=0, dtype=float),
    ),
    "layer.enlargement": Calculated(
        "Hole enlargement",
        "in",
        (),
        "The caliper less its lower quartile in the 20 m about the layer; 0 without a caliper.",
        lambda read: np.nan_to_num(read["enlargement"]),
    ),
    "layer.thickness": Calculated("Thickness", "m", (), "Along the hole.", lambda read: read.thickness),
}
"""Every `Calculated` curve, by the key that a `Range` gives as its `log`."""
