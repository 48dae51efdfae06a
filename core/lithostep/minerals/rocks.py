"""The mineral model as a source of rock names."""

from dataclasses import replace

import numpy as np

from lithostep.blocking import BlockingSettings, RockInterval
from lithostep.blocking.lithology.components import COMPONENTS
from lithostep.errors import InputError
from lithostep.minerals.model import GREAT_MISFIT, MineralModel

# Shares of the dry solids. Pettijohn (1957) ends marl at 65% clay.
_SHALY, _MOSTLY, _BEYOND_MARL = 0.25, 0.5, 0.65
_LEAST_SOLIDS = 0.3
_OF_ONE_MINERAL = ("coal", "halite", "anhydrite", "gypsum")


def mineral_rocks(model: MineralModel) -> tuple[str, ...]:
    """Name rocks by their volumes.

    Parameters
    ----------
    model : MineralModel
        Of samples or of layers.

    Returns
    -------
    tuple of str
        For each layer, or else each sample: "Sandstone", "Shaly sand", "Shale", "Marl", "Limestone",
        "Dolomite", "Anhydrite", "Gypsum", "Halite" or "Coal". It is "" where there is no answer, the misfit
        is over 3σ, or the volumes are those of no such rock; and for clean rock if quartz was only assumed
        because the logs cannot tell it from calcite.
    """
    rows = slice(None) if model.layers is None else model.layers.fit.tops
    volumes, solids = model.volumes[rows], 1 - model.total_porosity[rows]
    bound_water = (model.total_porosity - model.effective_porosity)[rows]

    def share(*kinds: str) -> np.ndarray:
        held = volumes @ [COMPONENTS[name].kind in kinds for name in model.components]
        return np.asarray((held - bound_water * ("clay" in kinds)) / np.maximum(solids, _LEAST_SOLIDS))

    clay, carbonate = share("clay"), share("limestone", "dolomite") > share("sand")
    rules = [
        ("", ~(model.misfit[rows] <= GREAT_MISFIT) | (solids < _LEAST_SOLIDS)),
        *((kind.capitalize(), share(kind) >= _MOSTLY) for kind in _OF_ONE_MINERAL),
        ("", share("heavy", *_OF_ONE_MINERAL) >= _MOSTLY),
        ("Shale", clay >= np.where(carbonate, _BEYOND_MARL, _MOSTLY)),
        ("", np.full(len(clay), model.settings.components is None and "calcite" not in model.usual)),
        ("Marl", carbonate & (clay >= _SHALY)),
        ("Dolomite", carbonate & (share("dolomite") > share("limestone"))),
        ("Limestone", carbonate),
        ("Shaly sand", clay >= _SHALY),
    ]
    return tuple(np.select([holds for _, holds in rules], [name for name, _ in rules], "Sandstone").tolist())


def with_mineral_rocks(model: MineralModel) -> BlockingSettings:
    """Blocking settings under which the layers bear the names that their minerals give them.

    No boundary moves. A layer that is picked, or to which the minerals give no name, keeps its own.

    Parameters
    ----------
    model : MineralModel
        Of layers.

    Returns
    -------
    BlockingSettings
        Those of the model's layers, with new `mineral_rocks`.

    Raises
    ------
    InputError
        If the model is of samples.
    """
    layers = model.layers
    if layers is None:
        raise InputError("Only a mineral model of layers can name them.")
    named: list[RockInterval] = []
    # The last layer ends at its last sample, which an interval would leave out.
    bases = np.append(layers.bases[:-1], np.nextafter(layers.bases[-1], np.inf))
    for top, base, rock in zip(layers.tops.tolist(), bases.tolist(), mineral_rocks(model), strict=True):
        if named and (named[-1].base, named[-1].rock) == (top, rock):
            named[-1] = replace(named[-1], base=base)
        elif rock:
            named.append(RockInterval(top, base, rock))
    return replace(layers.settings, mineral_rocks=tuple(named))
