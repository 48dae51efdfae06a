"""Telling what a curve measures from its mnemonic, unit, description and values together."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from lithostep.arrays import Floats
from lithostep.well.families import FAMILIES, RANKS_PER_SUFFIX, Family, identify
from lithostep.well.units import convert, convertible, find_unit, unit_symbol
from lithostep.well.vocabulary import evidence, ideas_in, plain_words, unit_kind

# What each clue is worth. A family needs `_ENOUGH`, and more than any other.
_USUAL_NAME, _SUFFIXED_NAME, _HABIT, _STEM = 5.0, 4.0, 3.0, 1.5
_WORDS, _FURTHER_WORD = 3.0, 0.25
_UNIT, _TELLING_UNIT = 1.5, 3.0
_ENOUGH, _TIE_BREAK = 3.0, 0.01
_MOST_SAMPLED = 4000
_FEWEST_BESIDE_PADDING = 30
_BULK = (5, 50, 95)
# Values that would do in one unit are not taken for a far smaller one: 0.3 is a fraction, not 0.3%.
_LEAST_SIZE = {"%": 1.5, "kg/m3": 2.0}


class Spread(NamedTuple):
    """The 5th, 50th and 95th percentiles of a log."""

    low: float
    median: float
    high: float


@dataclass(frozen=True)
class Verdict:
    family: Family | None
    reason: str


@dataclass(frozen=True)
class _Case:
    """What the texts of a curve say about one family."""

    family: Family
    score: float
    clues: tuple[str, ...]
    objection: str
    despite_values: bool
    """The name is usual and has support, so odd values cast doubt on the unit rather than the family."""


def spread_of(present: Floats) -> Spread | None:
    if not len(present):
        return None
    sample = present[:: len(present) // _MOST_SAMPLED + 1]
    # A log that is padded with one value to the length of the others is judged by the rest.
    rest = sample[sample != np.sort(sample)[len(sample) // 2]]
    padded = len(rest) < len(sample) / 2 and len(np.unique(rest)) >= _FEWEST_BESIDE_PADDING
    return Spread(*np.percentile(rest if padded else sample, _BULK).tolist())


def fitting_units(family: Family, spread: Spread | None) -> list[str]:
    """The units in which these values would be an ordinary log of the family."""
    if spread is None:
        return []
    size = max(-spread.low, spread.high)
    return [
        unit
        for unit, (low, high) in family.fits
        if low <= spread.low and spread.high <= high and size > _LEAST_SIZE.get(unit, 0)
    ]


def is_plausible(family: Family, unit: str, median: float) -> bool:
    """Whether a log of the family can have this median, in a unit that converts to the family's."""
    low, high = family.plausible
    return low <= (median and convert(median, unit, family.unit)) <= high


def judge(name: str, unit: str, description: str, spread: Spread | None) -> Verdict:
    """The family with the best evidence; none if that is too little, contradicted, or shared with another."""
    cases = _cases(name, unit, description)
    allowed = [case for case in cases if not case.objection]
    standing = [case for case in allowed if _possible(case.family, unit, spread)]
    standing = standing or [case for case in allowed if case.despite_values]
    best = [case for case in standing if case.score == standing[0].score]
    if len(best) > 1:
        best = [case for case in best if _ordinary(case.family, unit, spread)] or best
    if len(best) == 1:
        return Verdict(best[0].family, f"{best[0].family.title}, by {_joined(best[0].clues)}.")
    if best:
        return Verdict(None, f"No family: it could be {' or '.join(_title(case) for case in best)}.")
    if not cases:
        return Verdict(None, "No family: its name, unit and description say too little.")
    objection = cases[0].objection or "its values do not fit"
    return Verdict(None, f"No family: {_title(cases[0])} by {_joined(cases[0].clues)}, but {objection}.")


def _title(case: _Case) -> str:
    return case.family.title.lower()


def _joined(clues: tuple[str, ...]) -> str:
    return "its " + " and ".join(filter(None, [", ".join(clues[:-1]), clues[-1]]))


def _possible(family: Family, unit: str, spread: Spread | None) -> bool:
    if spread is None:
        return True
    rule = evidence()["families"][family.key]
    if rule.get("whole"):
        return spread.median % 0.5 == 0
    stated = bool(family.unit) and convertible(unit, family.unit)
    if stated and is_plausible(family, unit, spread.median):
        return True
    if "without_unit" in rule and not stated:
        least, most = rule["without_unit"]
        return spread.median >= 0 and (least < spread.high < most or unit_kind(unit) in rule["units"])
    if not family.fits:
        return not stated and family.plausible[0] <= spread.median <= family.plausible[1]
    return any(
        not stated or unit_kind(fitting) == unit_kind(unit) for fitting in fitting_units(family, spread)
    )


def _ordinary(family: Family, unit: str, spread: Spread | None) -> bool:
    stated = find_unit(unit)
    return any(stated in (None, find_unit(fitting)) for fitting in fitting_units(family, spread))


@lru_cache(maxsize=4096)
def _cases(name: str, unit: str, description: str) -> tuple[_Case, ...]:
    """The families for which the texts are enough, best first."""
    name = name.strip()
    found = (
        _case(FAMILIES[key], rule, name, unit, description) for key, rule in evidence()["families"].items()
    )
    return tuple(sorted((case for case in found if case.score >= _ENOUGH), key=lambda case: -case.score))


def _case(family: Family, rule: dict[str, Any], name: str, unit: str, description: str) -> _Case:
    subject, whole = ideas_in(name, description)
    # The first idea of a set says what the curve is; others may come later: "porosity from density".
    sets = [called.split() for called in rule["called"]]
    said = [ideas for ideas in sets if whole.keys() >= set(ideas) and subject.keys() & set(ideas)]
    naming: list[str] = max(said, key=len, default=[])
    kind = unit_kind(unit)
    by_name = _name_score(family, rule, name.upper(), has_unit=kind != "none")
    by_words = _WORDS + _FURTHER_WORD * (len(naming) - 1) if naming else 0.0
    by_unit = _TELLING_UNIT if kind in rule.get("by_unit", ()) else _UNIT * (kind in rule["units"])
    in_description = bool(set(naming) & ideas_in("", description)[1].keys())
    clues = {
        "name": by_name or (naming and not in_description),
        "unit": by_unit,
        "description": in_description,
    }

    customary = by_name == _USUAL_NAME and kind in rule["units"]
    against = rule.get("unless", "").split()
    against += evidence()["any"]["never_a_log"].split() * (bool(family.mnemonics) and not customary)
    against += rule.get("carried_by", "").split() * (not (customary and convertible(unit, family.unit)))
    contrary = [subject[idea] for idea in against if idea in subject and idea not in naming]
    objection = ""
    if contrary:
        objection = f"the word '{contrary[0]}' speaks against it"
    elif re.fullmatch(rule.get("not_named", "(?!)"), name.upper()):
        objection = "its name is that of something else"
    elif kind not in (None, "none", *rule["units"]) and not _sloppy(family, name, unit, description):
        objection = f"it is in {unit_symbol(unit)}"
    elif kind is None and by_name < _HABIT and family.mnemonics:
        objection = f"its unit '{unit}' is unknown"
    # Where the words only repeat the name, they are no second witness.
    score = (by_name + by_words if in_description else max(by_name, by_words + by_name / 10)) + by_unit
    score += _TIE_BREAK * (rule.get("wins_ties", False) + 2 * (by_name >= _HABIT))
    supported = by_name >= _SUFFIXED_NAME and (kind != "none" or in_description)
    return _Case(family, score, tuple(clue for clue, held in clues.items() if held), objection, supported)


def _sloppy(family: Family, name: str, unit: str, description: str) -> bool:
    """Whether the unit is a common slip for the family's own: ohm for ohm·m, or F for degrees."""
    if family.key == "temperature":
        return unit.strip().upper() == "F"
    # A bare RES in ohms is just what a single-point resistance is called.
    bare = plain_words(description) in ("", plain_words(name))
    if bare and re.fullmatch(evidence()["families"]["resistance"]["stems"], name.upper()):
        return False
    return unit_kind(unit) == "resistance" and unit_kind(family.unit) == "resistivity"


def _name_score(family: Family, rule: dict[str, Any], name: str, *, has_unit: bool) -> float:
    parts = re.findall(r"[^\W_]+", name)
    if not parts:
        return 0.0
    ambiguous = evidence()["ambiguous"].split()
    forms = {"".join(parts), parts[0], parts[0].rstrip("0123456789")}
    habit = any(re.fullmatch(rule.get("habits", "(?!)"), form) for form in forms)
    usual, rank = identify(name)
    if usual is family:
        if parts[0] in ambiguous:
            return _STEM + 1
        if rank < RANKS_PER_SUFFIX:
            return _USUAL_NAME
        # DT1 is not simply a run of DT, nor DT_S a version of it, if another family claims that very name.
        rivals = [
            other.get("habits", "(?!)") for other in evidence()["families"].values() if other is not rule
        ]
        if identify(joined := "".join(parts))[0] not in (None, family) and any(
            re.fullmatch(rival, joined) for rival in rivals
        ):
            # Without a unit, the values must settle it.
            return _STEM if has_unit else _HABIT
        return _HABIT if any(re.fullmatch(rival, parts[0]) for rival in rivals) else _SUFFIXED_NAME
    if habit:
        return _HABIT
    # After a prefix, such as that of a run or a data set.
    if any(part in family.mnemonics and part not in ambiguous for part in parts[1:]):
        return _HABIT - _FURTHER_WORD if identify(parts[0])[0] else _HABIT
    return _STEM * any(re.fullmatch(rule.get("stems", "(?!)"), part) for part in parts)
