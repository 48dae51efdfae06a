"""From logs and parameters to results, in one zone. Parameters may be columns of random draws."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lithostep.arrays import Floats
from lithostep.petrophysics import relations
from lithostep.petrophysics.inputs import LIMESTONE

Values = Mapping[str, Any]
"""By parameter: a method's name, a number, a value for each sample, or a column of draws."""
ON_EFFECTIVE = ("simandoux", "indonesia")
SHALE_METHODS = ("shale", "second_shale", "third_shale")
# Sandstone, limestone and dolomite: density, what the neutron reads too little, and slowness.
_MATRICES = (2.65, LIMESTONE, 2.87)
_NEUTRON_SHIFTS = (0.04, 0.0, -0.05)
_SLOWNESSES = (55.5, 47.6, 43.5)
_GAS_WEIGHT = 1 / 3
# Of the rock that is not shale. A light source rock would otherwise get pores, and a permeability.
_MOST_CLEAN = 0.6
_ALL_SHALE = 0.9
TOO_POROUS = 0.45
_PERMEABILITY_DECADES = (-3.0, 5.0)
# Less separation than this between matrix and shale cannot measure shale.
_LEAST_SEPARATION = 0.05


def matrix_slowness(matrix_density: Any) -> Any:
    return np.interp(matrix_density, _MATRICES, _SLOWNESSES)


def neutron_shift(matrix_density: Any) -> Any:
    """What brings a neutron porosity from the limestone scale to this matrix's."""
    return np.interp(matrix_density, _MATRICES, _NEUTRON_SHIFTS)


def volumes(logs: Values, p: Values) -> dict[str, Floats]:
    """VSH, PHIT, PHIE and PERM, and PORE: the porosity that the saturation is a share of.

    Besides the logs, `logs` has the bounds "plain_shale" and "most_shale", the slowness of the shales
    nearby as "shale_sonic", and the masks "solid" (coal or salt), "washed_out" and "near_washout".
    """
    vsh = _shale_volume(logs, p)
    total, in_shale = total_porosity(logs, p, p["porosity"]), p["shale_porosity"]
    if p["bad_hole"] == "sonic" and logs["washed_out"].any():
        # Clay is slow, so in shale the sonic reads far more pores than the density that it stands in for.
        excess = total_porosity({"sonic": logs["shale_sonic"]}, p, "raymer") - in_shale
        stand_in = np.maximum(total_porosity(logs, p, "raymer") - np.nan_to_num(vsh * excess), 0)
        total = np.where(logs["washed_out"] & np.isnan(total), stand_in, total)
    total = np.where(logs["solid"], 0.0, np.where(total > p["most_porosity"], np.nan, total))
    effective = np.where(logs["solid"], 0.0, np.clip(total - vsh * in_shale, 0, _MOST_CLEAN * (1 - vsh)))
    pore = effective if p["saturation"] in ON_EFFECTIVE else total
    perm = _permeability(vsh, total, effective, p)
    return {"VSH": vsh, "PHIT": total, "PHIE": effective, "PORE": pore, "PERM": perm}


def results(logs: Values, p: Values) -> dict[str, Floats]:
    """`volumes`, with SW, and NET and PAY as 1, 0, or NaN where the logs cannot tell.

    CAVED is where the hole, rather than the rock, may have given the porosity.
    """
    found = volumes(logs, p)
    sw = _saturation(logs["resistivity"], found, p)
    wet_shale = (p["shale_water"] == "wet") & (found["VSH"] > _ALL_SHALE) & ~np.isnan(sw)
    sw = np.where(logs["solid"] | wet_shale, 1.0, sw)
    margins = [p["vsh_cutoff"] - found["VSH"], found["PORE"] - p["porosity_cutoff"]]
    if np.any(p["permeability_cutoff"]):
        margins.append(found["PERM"] - p["permeability_cutoff"])
    margins.append(np.where(logs["solid"], -1.0, 1.0))
    net, pay = _passes(margins), _passes([*margins, p["sw_cutoff"] - sw])
    caved = logs["near_washout"] | (found["PHIT"] > TOO_POROUS)
    return found | {"SW": sw, "NET": net, "PAY": pay, "CAVED": caved}


def total_porosity(logs: Values, p: Values, method: str) -> Floats:
    if method in ("wyllie", "raymer"):
        sonic = logs["sonic"], p["matrix_sonic"], p["fluid_sonic"]
        wyllie = method == "wyllie"
        found = (
            relations.wyllie_porosity(*sonic) / p["compaction"]
            if wyllie
            else relations.raymer_porosity(*sonic)
        )
    elif method == "log":
        found = logs["porosity"]
    else:
        density, neutron = _two_porosities(logs["density"], logs["neutron"], p)
        if method == "density":
            weight = p["neutron_weight"]
            found = density + weight * (logs["neutron"] - density) if np.any(weight) else density
        elif method == "density_gas":
            found = density + _GAS_WEIGHT * np.fmin(neutron - density, 0)
        else:
            found = neutron if method == "neutron" else relations.crossplot_porosity(density, neutron)
    return np.clip(found + p["porosity_offset"], 0, 1)


def cementation(found: Values, p: Values) -> Any:
    return p["m"] * found["PERM"] ** p["m_exponent"] if np.any(p["m_exponent"]) else p["m"]


def water_resistivity(p: Values) -> Any:
    """At the formation's temperature."""
    if p["rw_temperature"] is None:
        return p["rw"]
    return relations.rw_at(p["rw"], p["rw_temperature"], p["temperature"])


def _two_porosities(density: Any, neutron: Any, p: Values) -> tuple[Floats, Floats]:
    matrix = p["matrix_density"]
    return relations.density_porosity(density, matrix, p["fluid_density"]), neutron + neutron_shift(matrix)


def _shale_volume(logs: Values, p: Values) -> Floats:
    methods = [method for method in dict.fromkeys(p[name] for name in SHALE_METHODS) if method != "none"]
    if not methods:
        return np.zeros(np.shape(logs["solid"]))
    estimates = np.array(np.broadcast_arrays(*(_shale_estimate(logs, p, method) for method in methods)))
    if p["shale_mix"] == "least":
        vsh = np.fmin.reduce(estimates)
    else:
        count = np.isfinite(estimates).sum(axis=0)
        vsh = np.nansum(estimates, axis=0) / np.where(count, count, np.nan)
    if p["shale_check"] == "on":
        vsh = np.where(logs["plain_shale"] > vsh, logs["plain_shale"], vsh)
        vsh = np.where(logs["most_shale"] < vsh, logs["most_shale"], vsh)
    return vsh


def _shale_estimate(logs: Values, p: Values, method: Any) -> Floats:
    if method == "sp":
        return relations.shale_volume(logs["potential"], p["sp_clean"], p["sp_shale"])
    if method != "neutron_density":
        return relations.shale_volume(logs["gamma"], p["gamma_clean"], p["gamma_shale"], method)
    density, neutron = _two_porosities(logs["density"], logs["neutron"], p)
    shale_density, shale_neutron = _two_porosities(p["shale_density"], p["shale_neutron"], p)
    return relations.shale_volume(
        neutron - density, 0, np.maximum(shale_neutron - shale_density, _LEAST_SEPARATION)
    )


def _permeability(vsh: Floats, total: Floats, effective: Floats, p: Values) -> Floats:
    least, most = _PERMEABILITY_DECADES
    if p["permeability"] == "core":
        return 10 ** np.clip(p["perm_a"] * total + p["perm_b"] * vsh + p["perm_c"], least, most)
    # Sw is irreducible only high in a column, so Buckles's constant stands for it everywhere.
    swirr = p["buckles"] / np.maximum(effective, p["buckles"])
    relation = relations.timur if p["permeability"] == "timur" else relations.coates
    return np.clip(relation(effective, swirr), 10**least, 10**most)


def _saturation(rt: Floats, found: Values, p: Values) -> Floats:
    rw, pore, vsh, method = water_resistivity(p), found["PORE"], found["VSH"], p["saturation"]
    exponents = p["a"], cementation(found, p), p["n"]
    if method == "archie":
        return relations.archie(rt, pore, rw, *exponents)
    if method in ON_EFFECTIVE:
        relation = relations.simandoux if method == "simandoux" else relations.indonesia
        return relation(rt, pore, rw, vsh, p["shale_resistivity"], *exponents)
    if method == "waxman_smits" and p["qv"] is not None:
        excess = relations.counterion_conductance(rw, p["temperature"]) * p["qv"]
        return relations.waxman_smits(rt, pore, rw, excess, *exponents)
    # The water in shale conducts as the shale itself says (Juhász 1981).
    in_shale = np.maximum(p["shale_porosity"], 0.01)
    bound = np.minimum(vsh * in_shale / np.maximum(pore, 1e-9), 1)
    excess = bound * (p["a"] / (p["shale_resistivity"] * in_shale ** p["m"]) - 1 / rw)
    if method == "waxman_smits":
        return relations.waxman_smits(rt, pore, rw, np.maximum(excess, 0), *exponents)
    return np.maximum(relations.waxman_smits(rt, pore, rw, excess, *exponents), bound)


def _passes(margins: list[Any]) -> Floats:
    """0 if any margin is negative, else NaN if any is unknown, else 1."""
    stacked = np.array(np.broadcast_arrays(*margins))
    return np.where((stacked < 0).any(axis=0), 0.0, np.where(np.isnan(stacked).any(axis=0), np.nan, 1.0))
