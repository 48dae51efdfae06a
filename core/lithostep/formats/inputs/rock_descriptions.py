"""The rock that a description in English is of, or why that cannot be told."""

import re
from collections import Counter
from typing import NamedTuple

from lithostep.formats.inputs.rock_names import SHALY_SAND, repeats_the_last, rock_word

_LOOKS = re.compile(r"salt[ -]*(and|&|n)[ -]*pepper|(coal[ -]black|chalk[ -]white|slate[ -](gr[ae]y|blue))\b")
# What follows these words is a lesser part of the interval.
_LESSER = re.compile(
    r"\b(?:w/|(?:with|without|minor|rare|traces?|tr|occasional(?:ly)?|occ|some|grading|becoming|containing"
    r"|locally|subordinate|no|not|non|in(?= parts?\b| places\b))\b)"
)
_PARTS = (
    r"clasts?|laminae|laminations?|drapes?|stringers?|streaks?|nodules?|concretions?|fragments?|partings?"
    r"|lens(?:es)?|pebbles?|veins?|interbeds?|intercalations?"
)
_OF_A_PART = re.compile(
    rf"[\w-]+[ -]({_PARTS}|cement(ed)?|matrix|rich|poor|free|sized?|grade|filled|bearing)\b"
)
_PARTS_IN_A_HOST = re.compile(
    rf"[^,;:.]*?\b({_PARTS}|beds?|bands?|layers?|seams?) (with)?in (?!parts?\b|places\b)"
)
_JOINED = re.compile(r"[/&+-]|\b(?:and|to)\b")
_SENTENCES, _CLAUSES = re.compile(r"[;\n]|\.\s"), re.compile(r"[,:()]| - ")
_MAINLY = re.compile(r"\b(?:mainly|mostly|(?:pre)?dominantly) (\w+)")
_UNSURE = re.compile(r"\?|\b(possibl[ey]|poss|maybe|perhaps)\b")
_NUMBER = r"\d+(?:\.\d+)?"
_OTHER_PERCENT = re.compile(
    r"\b(porosity|por|phi|recovery|rec|saturation)\W{0,3}[\d.-]+ ?%|"
    r"[\d.-]+ ?% ?(?:visible )?(porosity|por|phi"
    r"|recovery|rec|saturation|quartz|qtz|feldspar|mica|pyrite|glauconite|fluorescence|oil|toc)\b"
)
_RATIO = re.compile(r"\b(\d\d) ?[/:] ?(\d\d)\b ?%?")
_SHARE_OR_WORD = re.compile(rf"({_NUMBER})(?: ?- ?({_NUMBER}))? ?%|([^\W\d]+)")
_SHALY = r"(very |v )?(shaly|shaley|shly|argillaceous|arg|clayey|muddy)\b"
_HARDLY = re.compile(rf"\b(slightly|sl|sli|weakly|locally|partly|occasionally|occ|non|not)[ .-]+{_SHALY}")
_GRAINS = {"clay", "silt", "sand", "gravel"}
_CARBONATES = {"limestone", "dolomite", "dolostone", "chalk"}
_TEXTURES = {"mudstone", "wackestone", "packstone", "grainstone", "boundstone", "floatstone", "rudstone"}
_HALF = 50


class Described(NamedTuple):
    """The main rock, or "". `doubt` says why there is none although rocks are named."""

    rock: str = ""
    doubt: str = ""


_SEVERAL = Described(doubt="does not say which of its rocks is the main one")
_NO_MAJORITY = Described(doubt="gives no rock a clear majority")


def main_rock(description: str) -> str:
    """The rock that a description is of; "" if that is open. Equal partners are joined, as "Sand/shale"."""
    return read_description(description).rock


def read_description(description: str) -> Described:
    text = _OTHER_PERCENT.sub("", _LOOKS.sub("", description.casefold()))
    text = re.sub(r"(interbedded|interlaminated|alternating) with", "and", text)
    if parts := _PARTS_IN_A_HOST.match(text):
        # In "Sandstone with clay clasts in silt" the host is named first.
        before, *lesser = _LESSER.split(parts[0])
        text = text if lesser and _rocks(before) else text[parts.end() :]
    text = _OF_A_PART.sub("", text)
    found = _by_shares(text) or _by_wording(text)
    if found.rock and repeats_the_last(description):
        return Described(doubt="repeats the row above, and yet names a rock")
    if found.rock in ("Sand", "Sandstone") and _is_shaly(text):
        return Described(SHALY_SAND)
    return found


def _rocks(text: str) -> list[str]:
    return [rock for word in re.findall(r"\w+", text) if (rock := rock_word(word))]


def _named(rocks: set[str]) -> Described:
    return Described("/".join(sorted(rocks)).capitalize())


def _by_shares(text: str) -> Described | None:
    """None if there are no percentages, or only those of lesser rocks."""
    text = _RATIO.sub(lambda m: f"{m[1]}% {m[2]}%" if int(m[1]) + int(m[2]) == 2 * _HALF else m[0], text)
    rocks: list[str] = []
    shares: list[float] = []
    order = ""
    for low, high, word in _SHARE_OR_WORD.findall(text):
        if low:
            shares.append((float(low) + float(high or low)) / 2)
            order += "%"
        elif rock := rock_word(word):
            rocks.append(rock)
            order += "r"
    if not shares or not rocks:
        return None
    if len(rocks) == len(shares) and re.fullmatch(r"(r%)+|(%r)+|r+%+|%+r+", order):
        totals = Counter[str]()
        for rock, share in zip(rocks, shares, strict=True):
            totals[rock] += round(share)
        leaders = {rock for rock, total in totals.items() if total >= _HALF}
        return _named(leaders) if leaders and totals.total() <= 2 * _HALF + 1 else _NO_MAJORITY
    # "Sandstone with 10% clay": the first rock has no share of its own, and so has the rest.
    first_is_bare = not _rocks(re.split(rf"[,;]|{_LESSER.pattern}", text.partition("%")[0])[-1])
    if order.startswith("rr") or (order.startswith("r") and first_is_bare and len(rocks) > 1):
        return None if sum(shares) < _HALF else _NO_MAJORITY
    return _named({rocks[0]}) if re.fullmatch(r"(r%|%r)r*", order) and shares[0] > _HALF else _NO_MAJORITY


def _main_clauses(text: str) -> list[str]:
    """The clauses that name rocks, without lesser parts. A list of lesser rocks ends with its sentence."""
    clauses = []
    for sentence in _SENTENCES.split(text):
        for clause in _CLAUSES.split(sentence):
            main, *lesser = _LESSER.split(clause, maxsplit=1)
            clauses += [main] * bool(_rocks(main))
            if lesser and _rocks(lesser[0]):
                break
    return clauses


def _by_wording(text: str) -> Described:
    if not (clauses := _main_clauses(text)):
        return Described()
    if _UNSURE.search(clauses[0]):
        return Described(doubt="is unsure of its rock")
    partners = set()
    for part in _JOINED.split(clauses[0]):
        rocks = _rocks(part)
        if len(set(rocks)) > 1 and not _is_compound(part):
            return _SEVERAL
        partners |= set(rocks[-1:])
    chief = {rock for word in _MAINLY.findall(text) if (rock := rock_word(word))}
    if len(chief) == 1 and chief < partners:
        return _named(chief)
    # Later clauses may give the grain size or the texture of the same rock.
    details = (set() if partners & _GRAINS else _GRAINS) | (_TEXTURES if partners & _CARBONATES else set())
    rivals = set(_rocks(" ".join(clauses[1:]))) - partners - details
    return _SEVERAL if rivals else _named(partners)


def _is_compound(part: str) -> bool:
    """Whether two rock words are one name, as "clay shale" and "limestone breccia" are."""
    marks = [rock_word(word) for word in re.findall(r"\w+", part)]
    first, *_, last = (place for place, rock in enumerate(marks) if rock)
    return last == first + 1 and (
        marks[first] in ("clay", "silt", "dolomite") or marks[last] in ("conglomerate", "breccia", *_TEXTURES)
    )


def _is_shaly(text: str) -> bool:
    """Whether the word stands before the rock, or as a clause of its own."""
    text = _HARDLY.sub("", text)
    if "%" in text and len(set(_rocks(text))) > 1:
        return False
    before = any(re.search(rf"\b{_SHALY}", clause) for clause in _main_clauses(text)[:1])
    return before or any(
        re.fullmatch(_SHALY, clause.strip(" .")) for clause in _CLAUSES.split(_LESSER.split(text)[0])
    )
