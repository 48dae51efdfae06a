"""The result of a mineral inversion."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lithostep.arrays import Floats, FrozenArrays, read_only
from lithostep.blocking import LayerModel
from lithostep.blocking.lithology.components import COMPONENTS, DENSITY, LOGS, PLACE
from lithostep.minerals.end_points import EndPointTables
from lithostep.minerals.readings import rebuilt_curve
from lithostep.minerals.settings import MineralSettings
from lithostep.well import FAMILIES, Curve, Well
from lithostep.well.history import made_by

GREAT_MISFIT = 3.0
"""Beyond this root mean square misfit, in σ, the components do not explain the logs."""


@dataclass(frozen=True, eq=False)
class MineralModel(FrozenArrays):
    """A well's mineral and fluid volumes, as `invert_minerals` gives them.

    Every array has a row for each sample of the well, and NaN where there is no answer.

    Attributes
    ----------
    well : Well
        The well.
    settings : MineralSettings
        The choices that were made.
    usual : tuple of str
        The components outside zones with their own: as chosen, or as assumed.
    components : tuple of str
        The columns of `volumes`: all that the settings allow anywhere in the well.
    volumes : ndarray, shape (samples, components)
        Fractions of the bulk rock. Shale includes the water that is bound in it.
    misfit : ndarray, shape (samples,)
        The root mean square of measured less rebuilt logs, each in units of its σ.
    measured : mapping of str to Curve
        By family, the logs that the model can read.
    used : tuple of str
        The families of those that it did read.
    tables : EndPointTables
        Internal: the end points along the well. See `end_point`.
    table_of : ndarray, shape (samples,)
        Internal: which of those tables gave each sample's volumes.
    layers : LayerModel or None
        The layers whose means were inverted; None if the samples were.
    warnings : tuple of str
        Where there is no answer or a poor one, and which logs were left out.
    assumptions : tuple of str
        What was taken from the well, or for granted.
    """

    well: Well
    settings: MineralSettings
    usual: tuple[str, ...]
    components: tuple[str, ...]
    volumes: Floats
    misfit: Floats
    measured: Mapping[str, Curve]
    used: tuple[str, ...]
    tables: EndPointTables
    table_of: np.ndarray
    layers: LayerModel | None = None
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()

    def __repr__(self) -> str:
        answered = f"{np.isfinite(self.misfit).sum():,} of {len(self.misfit):,} samples"
        return f"<MineralModel of {self.well.name!r}: {', '.join(self.found) or 'nothing'} in {answered}>"

    def volume(self, component: str) -> Floats:
        """One component's volume.

        Parameters
        ----------
        component : str
            A key of `COMPONENTS`.

        Returns
        -------
        ndarray, shape (samples,)
            As a fraction; 0 wherever there is an answer without it.
        """
        if COMPONENTS[component].name in self.components:
            return self.volumes[:, self.components.index(component)]
        return self.misfit * 0

    def end_point(self, component: str, family: str) -> Floats:
        """What a log was taken to read in one component alone.

        Parameters
        ----------
        component : str
            A key of `COMPONENTS`.
        family : str
            The log's family.

        Returns
        -------
        ndarray, shape (samples,)
            In the unit that `Component` gives. One that is taken from the well changes with depth.
        """
        return self.tables.values[:, PLACE[component], list(LOGS).index(family)][self.table_of]

    def is_from_well(self, component: str, family: str) -> bool:
        """Whether an end point was taken from the well's own logs.

        Parameters
        ----------
        component, family : str
            As for `end_point`.

        Returns
        -------
        bool
            False if it is the table's, or was set.
        """
        return bool(self.tables.from_well[PLACE[component], list(LOGS).index(family)])

    @cached_property
    def found(self) -> tuple[str, ...]:
        """The components that have a volume anywhere."""
        return tuple(name for name in self.components if (self.volume(name) > 0).any())

    @cached_property
    def effective_porosity(self) -> Floats:
        """The volume of the fluids, as a fraction."""
        return read_only(self.volumes @ [COMPONENTS[name].kind == "fluid" for name in self.components])

    @cached_property
    def total_porosity(self) -> Floats:
        """The fluids and the water in the shale, whose share is its density porosity on quartz."""
        grains = COMPONENTS["quartz"].end_points["density"]
        bound = (grains - self.tables.values[self.table_of, PLACE["shale"], DENSITY]) / (grains - 1)
        return read_only(self.effective_porosity + self.volume("shale") * bound.clip(0, 1))

    @cached_property
    def rebuilt(self) -> Mapping[str, Curve]:
        """By family, each of the `measured` logs as the volumes give it, in its own unit and matrix."""
        tables = self.tables.values[:, [PLACE[name] for name in self.components]]
        logs = np.einsum("nc,ncl->nl", self.volumes, tables[self.table_of])
        return {
            family: self._with_history(
                rebuilt_curve(logs, family, curve), f"{FAMILIES[family].title} rebuilt"
            )
            for family, curve in self.measured.items()
        }

    def _with_history(self, curve: Curve, title: str) -> Curve:
        how = (
            f"{title}, by solving the logs{' of layers' * bool(self.layers)} for {', '.join(self.components)}"
        )
        stated = [f"{each.component} {each.family} {each.value:g}" for each in self.settings.end_points]
        how += f"; end points stated: {', '.join(stated)}" * bool(stated)
        sigmas = [f"{log.family} {log.sigma:g}" for log in self.settings.logs if log.sigma is not None]
        how += f"; uncertainties stated: {', '.join(sigmas)}" * bool(sigmas)
        how += f"; own components in {', '.join(z.zone for z in self.settings.zones)}" * bool(
            self.settings.zones
        )
        return replace(curve, history=made_by(how, (self.measured[family] for family in self.used)))

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        """The volumes (QUARTZ...), PHIT, PHIE, MISFIT, and the rebuilt logs (GR, RHOB, NPHI, DT, PEF)."""
        solved = (
            *(
                Curve(name.upper(), self.volume(name), "v/v", f"Volume of {name}", "")
                for name in self.components
            ),
            Curve("PHIT", self.total_porosity, "v/v", "Total porosity of the mineral model", "porosity"),
            Curve(
                "PHIE", self.effective_porosity, "v/v", "Effective porosity of the mineral model", "porosity"
            ),
            Curve("MISFIT", self.misfit, "", "RMS misfit of the rebuilt logs, in standard deviations", ""),
        )
        return (*(self._with_history(curve, curve.description) for curve in solved), *self.rebuilt.values())
