"""Gassmann's fluid substitution in a zone of a project's well."""

from collections.abc import Iterator

import numpy as np

from lithostep.arrays import Bools, Floats, Ints
from lithostep.control import Control
from lithostep.elastic import Elastic, Fluid, substitute_fluid
from lithostep.elastic.gassmann import with_hydrocarbon_shear
from lithostep.errors import SettingError
from lithostep.petrophysics import Evaluation
from lithostep.project.curves import full_well
from lithostep.project.document import Entry, Project
from lithostep.project.drift import calibration
from lithostep.project.memo import remembered
from lithostep.project.substitution_conditions import Conditions, conditions_in
from lithostep.project.substitution_result import LEFT_AS, SUBSTITUTED, Substitution
from lithostep.project.substitution_rock import VOLUMES, Rock, evaluation_if_any, rock_of, zone_of
from lithostep.project.substitution_setup import SubstitutionSetup, substitution_setup
from lithostep.project.tie_logs import density_log, elastic_logs
from lithostep.project.tie_logs_shear import shear_log
from lithostep.project.tie_setup import tie_setup
from lithostep.well.curve import predicted_notes

_MISSING, _SHALE, _TIGHT, _IMPOSSIBLE = LEFT_AS
_USUAL_SATURATION = 0.2
_FEW = 0.1
_FITTED_MPA = 100


def fluid_substitution(project: Project, entry: Entry, control: Control | None = None) -> Substitution:
    """Find what a well's velocities and density would be with another fluid in one zone.

    Samples to which Gassmann's equation does not apply are left as they were, and marked.

    Parameters
    ----------
    project : Project
        As for `elastic_logs`, which gives the logs.
    entry : Entry
        With a sonic log, and a `SUBSTITUTION` that names a new fluid.
    control : Control, optional
        Reports progress, and can stop the work.

    Returns
    -------
    Substitution
        The logs before and after, and what was assumed.

    Raises
    ------
    SettingError
        If a setting is impossible, an input is lacking, or no sample of the zone can be substituted.

    Examples
    --------
    >>> from lithostep.demo import demo_project
    >>> from lithostep.project import SUBSTITUTION, SubstitutionSetup
    >>> project = demo_project()
    >>> setup = SubstitutionSetup("gas", top="Delta Sand")
    >>> result = fluid_substitution(project, project.entries[0].with_part(SUBSTITUTION, setup))
    >>> before, after = result.summary()["vp_vs"]
    >>> after < before
    True
    """
    return _substitution(project, entry, control=control)


@remembered
def _substitution(project: Project, entry: Entry, *, control: Control | None) -> Substitution:
    setup, well = substitution_setup(entry), entry.well
    if setup.new_fluid is None:
        raise SettingError("new_fluid", "Choose the new fluid.")
    _check(setup)
    logs, rock = elastic_logs(project, entry, control), rock_of(entry, setup, control)
    zone = zone_of(well, setup, rock)
    inside = (well.depth >= zone.top) & ((well.depth < zone.base) | (zone.base == well.depth[-1]))
    rows = np.flatnonzero(inside)
    conditions = conditions_in(well, inside, setup, evaluation_if_any(entry, control))
    water, porosity, mineral = rock.saturation[rows], rock.porosity[rows], rock.mineral_modulus[rows]
    share = 1.0 if setup.new_fluid == "brine" else setup.new_saturation
    unasked = share is None and setup.fluid_in_place == "brine"
    share = _USUAL_SATURATION if unasked else share
    new_water = water if share is None else np.full(len(rows), share)
    old = conditions.with_brine(setup.fluid_in_place, water)
    before = logs.take(rows)
    shear = shear_log(entry)
    # Short gaps in a log are filled from its neighbours, which hold the hydrocarbon too.
    reservoir = inside & rock.reservoir(setup)
    mostly_estimated = 2 * int(logs.estimated[reservoir].sum()) > int(reservoir.sum())
    as_if_wet = mostly_estimated and not (shear and shear.predicted)
    if as_if_wet:
        shale = rock.shale[rows] / np.maximum(1 - porosity, 1e-6)
        mended = with_hydrocarbon_shear(before, porosity, mineral, shale, old, conditions.pure("brine"))
        before = Elastic(before.vp, np.where(logs.estimated[rows], mended.vs, before.vs), before.density)
    after = substitute_fluid(
        before, porosity, mineral, old, conditions.with_brine(setup.new_fluid, new_water)
    )
    status = np.zeros(len(inside), np.int64)
    status[rows] = _status(setup, rock, rows, _logged(entry, control) & np.isfinite(logs.vp), after)
    done = status == SUBSTITUTED

    def on_well(whole: Floats, part: Floats) -> Floats:
        values = whole.copy()
        values[done] = part[done[rows]]
        return values

    before, after = (
        Elastic(on_well(logs.vp, e.vp), on_well(logs.vs, e.vs), on_well(logs.density, e.density))
        for e in (before, after)
    )
    twt, in_place = calibration(entry, control).twt, np.where(inside, rock.saturation, np.nan)
    slower = before.vp / after.vp - 1
    slower[~done] = 0
    calibrated = calibration(entry, control)
    sonic = calibrated.curve if tie_setup(entry).calibrated_impedance else calibrated.sonic
    named = [rock.sources[name].partition(", in ")[0] for name in VOLUMES]
    volumes = map(full_well(entry, named, control).find, named)
    fluids, medians = _typical(conditions)
    notes = (
        *[f"Brine is in place and New Sw is not set, so {_USUAL_SATURATION} is assumed."] * unasked,
        *_log_notes(entry, logs.estimated[done], as_if_wet, rock.carbonate[done]),
        *_doubts(entry, status, rock, conditions, control),
    )
    return Substitution(
        well=well,
        setup=setup,
        zone=zone,
        before=before,
        after=after,
        saturation_before=in_place,
        saturation_after=on_well(in_place, new_water),
        status=status,
        twt=twt,
        delay_ms=np.r_[0, np.nancumsum(np.diff(twt) * (slower[1:] + slower[:-1]) / 2)],
        fluids=fluids,
        conditions=medians,
        sources=rock.sources | conditions.sources,
        notes=notes,
        porosity=np.where(inside, rock.porosity, np.nan),
        shale=np.where(inside, rock.shale, np.nan),
        mineral_modulus=np.where(inside, rock.mineral_modulus, np.nan),
        inputs=tuple(curve for curve in (sonic, density_log(entry), shear, *volumes) if curve),
    )


def _check(setup: SubstitutionSetup) -> None:
    for name, title in (
        ("new_saturation", "new water saturation"),
        ("most_shale", "most shale"),
        ("least_porosity", "least porosity"),
    ):
        if not 0 <= (getattr(setup, name) or 0) <= 1:
            raise SettingError(name, f"The {title} must be a fraction from 0 to 1.")


def _logged(entry: Entry, control: Control | None) -> Bools:
    """Where the sonic, and the density if there is a log of it, are neither filled in nor flagged."""
    curves = (calibration(entry, control).sonic, density_log(entry))
    return np.all([entry.well.unspoiled[curve.name].values > 0 for curve in curves if curve], axis=0)


def _status(setup: SubstitutionSetup, rock: Rock, rows: Ints, logged: Bools, after: Elastic) -> Ints:
    reasons = {
        _SHALE: rock.shale[rows] > setup.most_shale,
        _TIGHT: (rock.porosity[rows] < setup.least_porosity) | (rock.porosity[rows] == 0),
        _MISSING: ~(logged & np.isfinite(rock.porosity + rock.shale + rock.saturation))[rows],
        _IMPOSSIBLE: np.isnan(after.vp),
    }
    status = np.select(list(reasons.values()), list(reasons), SUBSTITUTED)
    if not (status == SUBSTITUTED).any():
        why = ", ".join(f"{(status == code).sum():,} {LEFT_AS[code]}" for code in np.unique(status))
        raise SettingError("top", f"No sample of the zone can be substituted: {why}.")
    return status


def _typical(conditions: Conditions) -> tuple[dict[str, Fluid], dict[str, float]]:
    """The medians of the fluids that are used, and of their conditions."""
    setup = conditions.setup
    used = {kind: conditions.pure(kind) for kind in ("brine", setup.fluid_in_place, setup.new_fluid) if kind}
    fluids = {
        str(k): Fluid(float(np.median(f.modulus)), float(np.median(f.density))) for k, f in used.items()
    }
    names = [*conditions.sources, *["gas_oil_ratio"] * ("oil" in used)]
    return fluids, {name: float(np.median(getattr(conditions, name))) for name in names}


def _log_notes(entry: Entry, estimated: Bools, as_if_wet: bool, carbonate: Floats) -> Iterator[str]:
    """The arrays are of the substituted samples."""
    density = density_log(entry)
    if density is None:
        yield "Density is not logged, and its stand-in knows nothing of the fluid: the result is rough."
    yield from predicted_notes(density)
    if estimated.mean() < _FEW:
        return
    mended = as_if_wet and substitution_setup(entry).fluid_in_place != "brine"
    yield (
        f"Shear is not measured at {estimated.sum():,} of the substituted samples, so the gradient is rough."
        + " Its estimate, which is for wet rock, is corrected for the hydrocarbon in place." * mended
    )
    if as_if_wet and carbonate.mean() > _FEW:
        yield "The estimate of shear is for sand and shale, but the zone holds carbonate."


def _doubts(
    entry: Entry, status: Ints, rock: Rock, conditions: Conditions, control: Control | None
) -> Iterator[str]:
    setup, done, petro = conditions.setup, status == SUBSTITUTED, evaluation_if_any(entry, control)
    if (share := (status == _IMPOSSIBLE).sum() / np.isin(status, (SUBSTITUTED, _IMPOSSIBLE)).sum()) > _FEW:
        yield (
            f"In {share:.0%} of the reservoir no dry rock fits the logs. Check the mineral, the porosity and "
            "the fluid in place."
        )
    if setup.fluid_in_place == "brine" and isinstance(petro, Evaluation):
        if (pay := (petro["SW"].values[done] < 0.5).mean()) > _FEW:
            yield f"Brine is said to be in place, but the petrophysics finds Sw under 0.5 in {pay:.0%} of it."
    elif setup.fluid_in_place != "brine" and (rock.saturation[done] > 0.5).mean() > 1 - _FEW:
        yield f"The zone holds little {setup.fluid_in_place}. If it is wet, say that brine is in place."
    if rock.carbonate[done].mean() > 0.5:
        yield "Gassmann's equation assumes well-connected pores, which a carbonate may lack."
    if conditions.pressure.max() > _FITTED_MPA:
        yield f"The fluids' properties were fitted up to {_FITTED_MPA} MPa only."
