"""Where an evaluation's pay may be false, or may have been missed."""

from collections.abc import Iterator

import numpy as np

from lithostep.petrophysics.chain import TOO_POROUS
from lithostep.petrophysics.inputs import near
from lithostep.petrophysics.model import Evaluation
from lithostep.petrophysics.phrasing import in_zones, length, metres, places, unstated
from lithostep.petrophysics.relations import salinity_of_rw
from lithostep.petrophysics.special_rocks import like_salt
from lithostep.petrophysics.water import REACH_M, SEA_WATER_PPM

_FRESH_PPM, _SATURATED_PPM = 10_000, 300_000
_WET = 0.7
_WORTH_SAYING_M, _THIN_M = 1, 2
# An apparent Rw of under this share of Rw is a saturation of over 1.4, which no noise explains.
_TOO_CONDUCTIVE, _CLEAN, _MUCH_OF_THE_CLEAN = 0.5, 0.3, 0.1
_NOT_QUARTZ = 2.68


def doubts_of_water(evaluation: Evaluation) -> Iterator[str]:
    values = evaluation.values
    if not np.isfinite(values["SW"][values["PHIT"] > 0]).any():
        return
    clean = (values["NET"] == 1) & (values["VSH"] < _CLEAN) & np.isfinite(values["SW"])
    conductive = clean & (values["RWA"] < _TOO_CONDUCTIVE * values["RW"])
    yield from _of_the_pick(evaluation)
    if metres(evaluation, conductive) > max(_THIN_M, _MUCH_OF_THE_CLEAN * metres(evaluation, clean)):
        yield (
            f"{length(evaluation, conductive)} of clean rock {places(evaluation, conductive)} conducts far "
            "better than this Rw allows. Rw or m is probably too high, and pay too low."
        )


def doubts_of_pay(evaluation: Evaluation) -> Iterator[str]:
    values, logs = evaluation.values, evaluation.logs
    pay, caved = values["PAY"] == 1, values["CAVED"] == 1
    guessed = in_zones(evaluation, unstated(evaluation, "matrix_density"))
    lime = guessed & (values["RHOMA"] > _NOT_QUARTZ) & (values["SW"] < 0.5) & (values["PHIT"] > 0.05)
    seen = np.isfinite([logs.values[role] for role in ("density", "neutron", "sonic")]).all(axis=0)
    findings = {
        f"of pay {{}} is beside a washout or over {TOO_POROUS:g} in porosity. Check the hole.": pay & caved,
        "of pay {} reads like salt, and the logs cannot tell which it is.": pay & like_salt(logs),
        "{} is taken as salt on only two porosity logs. Dry gas can read so too.": (values["SALT"] == 1)
        & like_salt(logs)
        & ~seen,
        "with hydrocarbons {} is taken as carbonate. Gas and clay can mislead that: state the matrix.": lime,
    }
    for text, samples in findings.items():
        if metres(evaluation, samples) >= _WORTH_SAYING_M:
            yield f"{length(evaluation, samples)} {text.format(places(evaluation, samples))}"


def _of_the_pick(evaluation: Evaluation) -> Iterator[str]:
    water, values = evaluation.water, evaluation.values
    zones = [zone for zone in unstated(evaluation, "rw") if "salinity" not in zone.stated]
    if water is None or not zones:
        return
    if water.depths is None:
        yield (
            f"Rw is not known, and no clean, porous rock gives it: sea water ({SEA_WATER_PPM:,} ppm) is "
            "assumed. Saturation and pay are guesses until Rw is stated."
        )
        return
    salinity = salinity_of_rw(water.rw, water.temperature)
    brine = f"about {float(f'{salinity:.2g}'):,.0f} ppm" if salinity < _SATURATED_PPM else "saturated brine"
    depths = " to ".join(dict.fromkeys(f"{end:.0f}" for end in water.depths))
    yield (
        f"Rw is not stated. {water.rw:g} Ω·m at {water.temperature:g} °C ({brine}) makes the clean rock at "
        f"{depths} {evaluation.well.depth_unit} full of water; saturation and pay hang on that."
    )
    if water.thickness_m < _THIN_M:
        yield "That is too little rock to trust: the well may have no water leg."
    if salinity < _FRESH_PPM:
        yield "That water is nearly fresh. If the rock holds hydrocarbons instead, pay has been missed."
    lost = np.zeros(len(water.freshening), bool)
    for zone in zones:
        saltier = values["SW"][zone.rows] * water.freshening[zone.rows] ** (-1 / zone.values["n"])
        lost[zone.rows] = (saltier <= zone.values["sw_cutoff"]) & (values["SW"][zone.rows] < 1)
    lost &= (values["NET"] == 1) & (values["PAY"] == 0)
    if metres(evaluation, lost) >= _WORTH_SAYING_M:
        yield (
            f"Rw is raised where all the rock nearby reads fresher. Without that, {length(evaluation, lost)} "
            f"more would be pay {places(evaluation, lost)}."
        )
    wet = (values["NET"] == 1) & (values["SW"] > _WET)
    far = in_zones(evaluation, zones) & (values["PAY"] == 1) & ~near(evaluation.logs.vertical_m, wet, REACH_M)
    if far.any():
        yield f"{length(evaluation, far)} of pay has no wet rock near it. Fresh water looks the same."
