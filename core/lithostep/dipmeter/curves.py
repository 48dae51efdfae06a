"""Finding the curves of a dipmeter run by mnemonic."""

import re

from lithostep.dipmeter.settings import RunSettings
from lithostep.errors import SettingError
from lithostep.well import Curve, Well

_PAD_STEMS = ("FC", "PAD", "P", "DIP", "DB", "PD", "PDD", "RP", "MC", "COND", "BTN", "RES", "MR", "SC")
_MNEMONICS = {
    "c1": "C1 C13 CAL13 CALI13 CAL1 CALI1 CALIPER1 CALIPER13 D13 HD1 CALX CALA CALI CAL CALIPER HCAL BS",
    "c2": "C2 C24 CAL24 CALI24 CAL2 CALI2 CALIPER2 CALIPER24 D24 HD2 CALY CALB",
    "deviation": "DEVI DEV SDEV HDEV DEVIATION INCL INC INCLINATION DRIFT TILT",
    "hole_azimuth": "HAZI HAZ HAZIM DAZ DAZI HOLEAZ HOLEAZIMUTH AZIM AZI AZIMUTH",
    "relative_bearing": "RB RBR RELB RBEAR BEAR ROT RELBEARING RELATIVEBEARING",
    "pad_azimuth": "P1AZ P1AZI P1NO AZ1 AZI1 AZP1 PAD1AZ PAD1AZI PAZ AZ",
}
ROLES = tuple(_MNEMONICS)


def _by_mnemonic(well: Well) -> dict[str, Curve]:
    return {re.sub(r"[\W_]", "", curve.name).upper(): curve for curve in reversed(well.curves)}


def recognised_pads(well: Well) -> tuple[str, ...]:
    """Four names, blank for a pad that the file lacks; all blank unless three are found."""
    known = _by_mnemonic(well)
    for stem in _PAD_STEMS:
        for ending in ("", "A"):
            found = [known.get(f"{stem}{pad}{ending}") for pad in (1, 2, 3, 4)]
            if found.count(None) <= 1:
                return tuple(curve.name if curve else "" for curve in found)
    return ("",) * 4


def recognised(well: Well) -> dict[str, str]:
    """The curve for each of `ROLES`; blank where there is none with values."""
    known = {key: curve.name for key, curve in _by_mnemonic(well).items() if curve.count}
    names = {
        role: next((known[key] for key in keys.split() if key in known), "")
        for role, keys in _MNEMONICS.items()
    }
    # Beside a named hole azimuth, a plain "azimuth" is the tool's.
    plain = (known[key] for key in ("AZIM", "AZI", "AZIMUTH") if key in known)
    names["pad_azimuth"] = names["pad_azimuth"] or next((n for n in plain if n != names["hole_azimuth"]), "")
    return names


def pad_curves(well: Well, settings: RunSettings) -> list[Curve | None]:
    if len(settings.pads) != 4:
        raise SettingError("pads", f"A four-arm dipmeter has four pad curves, not {len(settings.pads)}.")
    names = zip(settings.pads, recognised_pads(well), strict=True)
    curves = [_named(well, given or usual, "pads") for given, usual in names]
    found = [curve for curve in curves if curve]
    if len(found) < 3:
        raise SettingError(
            "pads", f"No pad curves were recognised in {well.name}. Name four of: {', '.join(well.names)}."
        )
    if len(set(found)) < len(found):
        raise SettingError("pads", "Each pad needs a curve of its own.")
    return curves


def other_curves(well: Well, settings: RunSettings) -> dict[str, Curve]:
    """By role, without the roles that no curve fills."""
    found = {
        role: _named(well, getattr(settings, role) or usual, role) for role, usual in recognised(well).items()
    }
    return {role: curve for role, curve in found.items() if curve and curve.count}


def _named(well: Well, name: str, field: str) -> Curve | None:
    if name and name not in well:
        raise SettingError(field, f"{well.name} has no curve '{name}'. It has: {', '.join(well.names)}.")
    return well[name] if name else None
