"""A well's mineral settings and the volumes that follow from them."""

from dataclasses import replace

from lithostep.blocking import LayerModel
from lithostep.blocking.lithology.components import LOGS
from lithostep.control import Control
from lithostep.minerals import MineralModel, MineralSettings, invert_minerals, with_mineral_rocks
from lithostep.minerals.inversion import allowed_components
from lithostep.minerals.readings import readable_curves
from lithostep.project.blocking import BLOCKING, layer_model
from lithostep.project.document import Entry, Part
from lithostep.project.memo import remembered
from lithostep.project.petrophysics import petro_settings
from lithostep.well import Curve, Well

PREFIX = "mineral."
MINERALS = Part("minerals", MineralSettings)
"""The part that holds a well's `MineralSettings`. Without it every choice follows from the well."""
PARTS = (MINERALS,)


def mineral_settings(entry: Entry) -> MineralSettings:
    """The choices for the mineral model of a project's well.

    Parameters
    ----------
    entry : Entry
        The well with its parts.

    Returns
    -------
    MineralSettings
        Its `MINERALS` part, or one with nothing set.
    """
    return entry.get(MINERALS) or MineralSettings()


def mineral_model(entry: Entry, control: Control | None = None) -> MineralModel:
    """The mineral volumes of a project's well, as the window shows them. Recent results are remembered.

    Parameters
    ----------
    entry : Entry
        The well with its parts.
    control : Control, optional
        To cancel the work from another thread.

    Returns
    -------
    MineralModel
        Of its `layer_model` if its petrophysics is by layer, else of its samples.

    Raises
    ------
    LithostepError
        If the well lacks the logs, or a setting is impossible.
    """
    layers = layer_model(entry, control) if petro_settings(entry).by_layer else None
    return _invert(entry.well, mineral_settings(entry), layers, control=control)


def with_rocks_from_minerals(entry: Entry, control: Control | None = None) -> Entry:
    """Name the layers of a project's well by their minerals.

    Parameters
    ----------
    entry : Entry
        The well with its parts.
    control : Control, optional
        To cancel the work from another thread.

    Returns
    -------
    Entry
        With the names as the `mineral_rocks` of its `BLOCKING` part; itself if they are there already.
    """
    layers = layer_model(entry, control)
    named = with_mineral_rocks(_invert(entry.well, mineral_settings(entry), layers, control=control))
    return entry if named == layers.settings else entry.with_part(BLOCKING, named)


def curve_names(entry: Entry) -> tuple[str, ...]:
    """The names of `curves`; none if the well lacks the logs."""
    settings = mineral_settings(entry)
    if not (components := allowed_components(entry.well, settings)):
        return ()
    rebuilt = (LOGS[family].mnemonic for family in readable_curves(entry.well, settings))
    return tuple(PREFIX + name for name in (*map(str.upper, components), "PHIT", "PHIE", "MISFIT", *rebuilt))


def curves(entry: Entry, control: Control | None = None) -> tuple[Curve, ...]:
    """The curves of the `mineral_model`, under their names in a project."""
    return _prefixed(mineral_model(entry, control)) if curve_names(entry) else ()


@remembered
def _invert(
    well: Well, settings: MineralSettings, layers: LayerModel | None, control: Control | None
) -> MineralModel:
    return invert_minerals(well, settings, layers, control=control)


@remembered
def _prefixed(model: MineralModel) -> tuple[Curve, ...]:
    return tuple(replace(curve, name=PREFIX + curve.name) for curve in model.curves)
