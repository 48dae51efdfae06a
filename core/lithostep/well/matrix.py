"""The rock that a porosity log is scaled for, and the density that follows from density porosity."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from lithostep.well.curve import Curve
from lithostep.well.details import HeaderItem, Note
from lithostep.well.history import made_by
from lithostep.well.model import Well
from lithostep.well.vocabulary import evidence, plain_words, word_pattern

SCALED_FOR_A_MATRIX = ("neutron", "density_porosity", "sonic_porosity")
_HEADER_NAMES = {
    "neutron": "MATR NMAT MATRIX NEUTRONMATRIX",
    "density_porosity": "DMAT MATRIX DENSITYMATRIX",
    "sonic_porosity": "SMAT MATRIX",
}
_MATRIX_DENSITY = "MDEN RHOMA RHOM DMAT DENSITYMATRIX MATRIXDENSITY"
_FLUID_DENSITY = "FD FDEN RHOF RHOFL FLUIDDENSITY"
_MATRIX_RANGE, _FLUID_RANGE = (2.5, 3.0), (0.7, 1.4)
_FRESH_WATER = 1.0
_COVERED_SHARE = 0.9
_DECIMALS = 6


def stated_matrix(curve: Curve, header: Iterable[HeaderItem]) -> str:
    """The matrix that the description, else the mnemonic, else the header names; "" if none or several."""
    if curve.family is None or curve.family.key not in SCALED_FOR_A_MATRIX:
        return ""
    stem = re.sub(r"[\W_]+\d*$|\d+$", "", curve.name.upper())
    by_ending = {
        name for name, rock in evidence()["matrices"].items() if re.search(f"..({rock['endings']})$", stem)
    }
    in_header = " ".join(item.value for item in _items(header, _HEADER_NAMES[curve.family.key]))
    named = _rocks(curve.description) or _rocks(curve.name) or by_ending or _rocks(in_header)
    return named.pop() if len(named) == 1 else ""


def with_derived_density(well: Well) -> Well:
    """The well with a density worked back from its density porosity, if no density covers that.

    ρ = ρma - φ(ρma - ρfl). A curve that was derived before is derived again, in case its matrix has changed.
    """
    porosity = well.best_of("density_porosity")
    if porosity is None or porosity.unit_doubt:
        return well
    name, logged = f"RHOB_{porosity.name}", np.isfinite(porosity.values)
    start = f"Bulk density, derived from {porosity.name} "
    ours = name in well.names and well[name].description.startswith(start)
    densities = [c for c in well.curves if c.family and c.family.key == "density" and not c.unit_doubt]
    covered = np.any([np.isfinite(c.values[logged]) for c in densities], axis=0).mean() >= _COVERED_SHARE
    if not ours and (covered or name in well):
        return well
    matrix = _matrix_density(porosity, well.header)
    if matrix is None:
        text = f"No density was derived from {porosity.name}, because its matrix is not known."
        return _noting(well, text)
    fluids = _densities(" ".join(item.value for item in _items(well.header, _FLUID_DENSITY)), _FLUID_RANGE)
    fluid = min(fluids) if len(fluids) == 1 else _FRESH_WATER
    stated = "a" if len(fluids) == 1 else "an assumed"
    how = f"with a matrix of {matrix:g} and {stated} fluid of {fluid:g} g/cm3"
    values = matrix - porosity.values_in("v/v") * (matrix - fluid)
    density = Curve(
        name,
        values.round(_DECIMALS),
        "g/cm3",
        start + how,
        history=made_by(f"Bulk density from density porosity, {how}", [porosity]),
    )
    if ours and np.allclose(well[name].values, density.values, equal_nan=True):
        return well
    return _noting(well.with_curves(density), f"{name} was derived from {porosity.name}, {how}.")


def _noting(well: Well, text: str) -> Well:
    known = any(note.text == text for note in well.notes)
    return well if known else replace(well, notes=(*well.notes, Note(text)))


def _matrix_density(porosity: Curve, header: Iterable[HeaderItem]) -> float | None:
    """In g/cm³. The curve's own word comes before the header, which may speak of another curve."""
    customary = {name: rock["density"] for name, rock in evidence()["matrices"].items()}
    own = _densities(porosity.description, _MATRIX_RANGE)
    stated = own or _densities(" ".join(i.value for i in _items(header, _MATRIX_DENSITY)), _MATRIX_RANGE)
    if porosity.matrix:
        # A stated 2.68 refines "sandstone"; a stated 2.71 belongs to the limestone curve beside it.
        others = {density for name, density in customary.items() if name != porosity.matrix}
        stated = {d for d in stated - others if abs(d - customary[porosity.matrix]) < 0.05}
        return float(stated.pop() if len(stated) == 1 else customary[porosity.matrix])
    return stated.pop() if len(stated) == 1 else None


def _items(header: Iterable[HeaderItem], names: str) -> list[HeaderItem]:
    return [item for item in header if re.sub(r"[\W\d_]", "", item.name.upper()) in names.split()]


def _rocks(text: str) -> set[str]:
    words = plain_words(text)
    return {
        name for name, rock in evidence()["matrices"].items() if word_pattern(rock["words"]).search(words)
    }


def _densities(text: str, within: tuple[float, float]) -> set[float]:
    """The numbers in a text that are densities in this range, in g/cm³, though written in kg/m³."""
    numbers = [float(number.replace(",", ".")) for number in re.findall(r"\d+(?:\.\d+|,\d\d\b)?", text)]
    scaled = (number / 1000 if number > 100 else number for number in numbers if number != 3)
    return {number for number in scaled if within[0] <= number <= within[1]}
