"""One name for a rock, however a geologist spelt or shortened it."""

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
SHALY_SAND = "Shaly sand"
_MOST_WORDS_OF_A_NAME = 3
_SPELT_ALIKE = 0.87


def names_no_rock(text: str) -> bool:
    """Whether a cell is blank, or says that nothing was seen, as "no recovery" does."""
    return bool(_NO_ROCK.fullmatch(squeezed(text)))


def repeats_the_last(text: str) -> bool:
    return bool(_AS_ABOVE.match(text.strip()))


def is_description(text: str) -> bool:
    """Whether a cell is a sentence rather than a name."""
    return len(text.split()) > _MOST_WORDS_OF_A_NAME or bool(re.search(r"[,;:]\s*[^\W\d]|%", text))


def is_rock_word(text: str) -> bool:
    """Whether a cell is the name of a common rock and no more: "Sst", but not "Bunter Sandstone"."""
    return bool(rock_word(text.strip(" .").casefold()))


def plain_name(text: str) -> str:
    """A name in one spelling, whichever file or well it came from: "SST" and "sandstones" are "Sandstone"."""
    whole = rock_word(re.sub(r"[ .-]", "", text).casefold())
    parts = [whole] if whole else re.split(r"([ /])", re.sub(r" ?/ ?", "/", " ".join(text.split())))
    name = "".join(_plain_word(part, alone=len(parts) == 1) for part in parts)
    if re.fullmatch(r"shale?y sand(stone)?", name):
        return SHALY_SAND
    return name[:1].upper() + name[1:]


def _plain_word(word: str, alone: bool) -> str:
    if rock := rock_word(word.rstrip(".").casefold()):
        return rock
    code = len(word) == 1 or re.search(r"\d|^[ivx]+$", word, re.IGNORECASE)
    return word.upper() if code or (alone and re.fullmatch(r"(?i)[^aeiouy]{1,4}", word)) else word.lower()


@lru_cache(maxsize=4096)
def rock_word(word: str) -> str:
    """The rock that one word in small letters names; "" if none."""
    if known := _WORDS.get(word) or (len(word) > 4 and _WORDS.get(word.removesuffix("s"))):
        return known
    if len(word) < 7 or word.endswith(("ic", "y", "ous", "ed", "al")):
        return ""
    close = get_close_matches(word, [rock for rock in _WORDS if rock[:2] == word[:2]], 1, _SPELT_ALIKE)
    return _WORDS[close[0]] if close else ""
