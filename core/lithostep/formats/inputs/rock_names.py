"""One name for a rock, however a geologist spelt, shortened or described it."""

import re
from difflib import get_close_matches
from functools import lru_cache

from lithostep.formats.tables.titles import squeezed

_ROCKS = (
    "sandstone sst sdst ss sandst, sand sd snd, siltstone sltst slst sltstn, silt slt, shale sh shl, "
    "claystone clst clyst, clay cly, mudstone mdst mudst, limestone lst ls lmst, chalk chk, marl mrl, "
    "dolomite dol dolo, dolostone, anhydrite anh anhy anhyd, gypsum gyp, halite, salt, coal, lignite, "
    "conglomerate cgl congl, breccia, gravel, tuff, chert cht, basalt, granite, gneiss, schist, quartzite, "
    "basement, peat, till, marlstone, ironstone, wackestone wkst, packstone pkst, grainstone grst, "
    "boundstone, floatstone, rudstone, dolerite, andesite, rhyolite, bentonite, diatomite, slate"
)
_WORDS = {word: group.split()[0] for group in _ROCKS.split(", ") for word in group.split()}
_NO_ROCK = re.compile(
    r"(no|not|lost|missing)(core|cored|recovery|recovered|returns?|samples?|logged|described|data).*"
    r"|(core)?(loss|lost|gap|missing)|unknown|undefined|unassigned|none|na|nan|null|nr|end|td|eoh|endofhole|"
)
_AS_ABOVE = re.compile(r"(?i)(as above|a/a|a\.a\.|ditto|same as above)(\W|$)|[\"〃]$")
# What follows these words is a lesser part of the interval.
_LESSER = re.compile(
    r"(?i)\b(w/|(with|minor|rare|traces?|tr|occasional(ly)?|occ|some|grading|becoming|containing|no|in)\b)"
)
_OF_A_PART = re.compile(
    r"(?i)[\w-]+[ -](clasts?|laminae|drapes?|stringers?|streaks?|nodules?|cement(ed)?|matrix|fragments?"
    r"|partings?|lenses|rich|free|sized?|grade|filled|bearing)\b"
)
_JOINED = re.compile(r"(?i)/|&|\+|\band\b|\bor\b|\bto\b|\binterbedded with\b")
_CLAUSES = re.compile(r"[,;:(\n]|\.\s| - ")
_MOST_WORDS_OF_A_NAME = 3
_SPELT_ALIKE = 0.87


def names_no_rock(text: str) -> bool:
    """Whether a cell is blank, or says that nothing was seen, as "no recovery" does."""
    return bool(_NO_ROCK.fullmatch(squeezed(text)))


def repeats_the_last(text: str) -> bool:
    return bool(_AS_ABOVE.match(text.strip()))


def is_description(text: str) -> bool:
    """Whether a cell is a sentence rather than a name."""
    return len(text.split()) > _MOST_WORDS_OF_A_NAME or bool(re.search(r"[,;:]\s*[^\W\d]", text))


def is_rock_word(text: str) -> bool:
    """Whether a cell is the name of a common rock and no more: "Sst", but not "Bunter Sandstone"."""
    return bool(_rock_word(text.strip(" .").casefold()))


def plain_name(text: str) -> str:
    """A name in one spelling, whichever file or well it came from: "SST" and "sandstones" are "Sandstone"."""
    whole = _rock_word(re.sub(r"[ .-]", "", text).casefold())
    parts = [whole] if whole else re.split(r"([ /])", re.sub(r" ?/ ?", "/", " ".join(text.split())))
    name = "".join(_plain_word(part, alone=len(parts) == 1) for part in parts)
    return name[:1].upper() + name[1:]


def main_rock(description: str) -> str:
    """The rock that a description is of; "" if it names none. Equal partners are joined, as "Sand/shale"."""
    for clause in _CLAUSES.split(_OF_A_PART.sub("", description)):
        main = _LESSER.split(re.sub(r"(?i)(interbedded|alternating) with", "and", clause))[0]
        # In "clay shale" the last word is the rock.
        found = [
            rocks[-1]
            for part in _JOINED.split(main)
            if (rocks := [rock for word in re.findall(r"\w+", part) if (rock := _rock_word(word.casefold()))])
        ]
        if found:
            return "/".join(sorted(set(found))).capitalize()
    return ""


def _plain_word(word: str, alone: bool) -> str:
    if rock := _rock_word(word.rstrip(".").casefold()):
        return rock
    code = len(word) == 1 or re.search(r"\d|^[ivx]+$", word, re.IGNORECASE)
    return word.upper() if code or (alone and re.fullmatch(r"(?i)[^aeiouy]{1,4}", word)) else word.lower()


@lru_cache(maxsize=4096)
def _rock_word(word: str) -> str:
    if known := _WORDS.get(word) or (len(word) > 4 and _WORDS.get(word.removesuffix("s"))):
        return known
    if len(word) < 7 or word.endswith(("ic", "y", "ous", "ed", "al")):
        return ""
    close = get_close_matches(word, [rock for rock in _WORDS if rock[:2] == word[:2]], 1, _SPELT_ALIKE)
    return _WORDS[close[0]] if close else ""
