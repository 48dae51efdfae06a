"""The rocks that are known in a well, from a curve of codes or painted by the interpreter."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from lithostep.errors import LithostepError, SettingError
from lithostep.well import Curve, Well
from lithostep.well.identity import matching_labels
from lithostep.well.marks import CurveName, Length
from lithostep_resources import load_toml

Names = NDArray[np.object_]
"""A rock's name for each sample; "" where there is none."""
MOST_ROCKS = 60
_LARGEST_CODE = 200_000
_OF_ROCKS = re.compile(r"(?i)lith|facies|rock|sand|shale")
_ABOUT_LABELS = re.compile(r"(?i)conf|qual|prob|certain|flag|qc")


@dataclass(frozen=True)
class RockInterval:
    """A depth interval of one rock.

    Parameters
    ----------
    top, base : float
        In the well's depth unit. A sample at the base is outside.
    rock : str
        The rock's name.
    """

    top: Length
    base: Length
    rock: str


@dataclass(frozen=True)
class Labels:
    """The rocks that are known in a well: a curve of codes, with painted intervals over it.

    Parameters
    ----------
    curve : str, optional
        The name of a curve of rock codes. A rock is named by its code, or by the word that the curve's
        description gives it, as in "1=Sand; 2=Shale".
    painted : tuple of RockInterval, optional
        Intervals that overrule the curve; later ones overrule earlier ones.
    """

    curve: CurveName | None = None
    painted: tuple[RockInterval, ...] = ()

    def names(self, well: Well) -> Names:
        """Each sample's known rock.

        Parameters
        ----------
        well : Well
            The well that is labelled.

        Returns
        -------
        ndarray of str
            One name for each sample; "" where there is none.

        Raises
        ------
        SettingError
            If the curve has over 60 different values, and so holds no codes.
        """
        names = np.full(len(well.depth), "", object)
        if self.curve is not None:
            values = well[self.curve].values
            codes, code_of = np.unique(values[np.isfinite(values)], return_inverse=True)
            if len(codes) > MOST_ROCKS:
                raise SettingError(
                    "labels",
                    f"{self.curve} has {len(codes):,} different values: it is not a curve of rock codes.",
                )
            # A column of words is read as codes, with "1=Sand; 2=Shale" for its description.
            words = dict(re.findall(r"(?:^|; )(\d+)=([^;]+)", well[self.curve].description))
            texts = (f"{code:.10g}" for code in codes)
            names[np.isfinite(values)] = np.array([words.get(text, text) for text in texts], object)[code_of]
        for interval in self.painted:
            first, stop = np.searchsorted(well.depth, (interval.top, interval.base))
            names[first:stop] = interval.rock
        return names

    def intervals(self, well: Well) -> tuple[RockInterval, ...]:
        """The known rocks as intervals, the curve's included.

        Parameters
        ----------
        well : Well
            The well that is labelled.

        Returns
        -------
        tuple of RockInterval
            From the top down and without overlaps. Painted alone, they give the same `names`.
        """
        names = Labels(self.curve).names(well)
        tops, bases = well.sample_extents
        # A sample at an interval's base is outside it, and the last sample's extent ends at itself.
        bases = np.where(bases > well.depth, bases, well.depth + (well.step or 1) / 2)
        firsts = np.flatnonzero(np.append(True, names[1:] != names[:-1]))
        lasts = np.append(firsts[1:], len(names)) - 1
        runs = map(RockInterval, tops[firsts].tolist(), bases[lasts].tolist(), names[firsts])
        return overlaid([*runs, *self.painted])


def overlaid(intervals: Sequence[RockInterval]) -> tuple[RockInterval, ...]:
    """What shows, from the top down, if later intervals cover earlier ones. A blank rock erases."""
    edges = np.unique([end for each in intervals for end in (each.top, each.base)])
    owner = np.full(len(edges), -1)
    for index, each in enumerate(intervals):
        first, stop = np.searchsorted(edges, (each.top, each.base))
        owner[first:stop] = index
    starts = np.flatnonzero(np.diff(owner, prepend=-2))
    return tuple(
        RockInterval(float(edges[first]), float(edges[stop]), intervals[owner[first]].rock)
        for first, stop in pairwise(starts)
        if owner[first] >= 0 and intervals[owner[first]].rock
    )


def was_learned_from(well: Well, learned: Collection[str]) -> bool:
    """Whether one of the names of a model's wells means this well, in any spelling."""
    return well.name in learned or bool(matching_labels(well, learned))


def holds_codes(curve: Curve) -> bool:
    """Whether a curve may be one of rock codes."""
    no_log = curve.family is None or curve.family.key in ("flag", "counter")
    codes = np.unique(curve.present) if no_log else ()
    # The coordinates of a vertical hole have few values too.
    return 0 < len(codes) <= MOST_ROCKS and bool(np.abs(codes).max() < _LARGEST_CODE)


def label_curves(well: Well) -> list[Curve]:
    """The curves that may hold rock codes, the likeliest first."""

    def rank(curve: Curve) -> tuple[bool, bool, bool]:
        said = f"{curve.name} {curve.description}"
        known = all(f"{code:.10g}" in code_names() for code in np.unique(curve.present))
        return bool(_ABOUT_LABELS.search(curve.name)), not known, not _OF_ROCKS.search(said)

    return sorted(filter(holds_codes, well.curves), key=rank)


@cache
def code_names() -> dict[str, str]:
    """The rocks that the Norwegian lithology codes stand for."""
    return dict(load_toml("rocks.toml")["codes"])


def name_among(name: str, rocks: Collection[str]) -> str:
    """What `rocks` call this rock: "Shale" may be "65000" or "shale" there. Else the name as it is."""
    if name in rocks:
        return name
    meant = code_names().get(name, name).casefold()
    return next((rock for rock in rocks if code_names().get(rock, rock).casefold() == meant), name)


def named_alike(examples: Sequence[tuple[Well, Labels]]) -> list[tuple[Well, Labels]]:
    """The examples with one name for each rock of their intervals: a curve's, or else the first."""
    known: dict[str, None] = {}
    for well, labels in examples:
        # Learning says what is wrong with a curve.
        with suppress(LithostepError):
            known |= dict.fromkeys(Labels(labels.curve).names(well))
    renamed = {}
    for rock in dict.fromkeys(each.rock for _, labels in examples for each in labels.painted):
        renamed[rock] = name_among(rock, known)
        known[renamed[rock]] = None
    return [
        (
            well,
            replace(labels, painted=tuple(replace(each, rock=renamed[each.rock]) for each in labels.painted)),
        )
        for well, labels in examples
    ]


def by_rock_names(counts: Counter[tuple[str, str]], rocks: Collection[str]) -> Counter[tuple[str, str]]:
    """A confusion table with each label as the fit's `rocks` call it, and else as they would."""
    words = {} if code_names().keys() & set(rocks) else code_names()
    named = Counter[tuple[str, str]]()
    for (label, fitted), count in counts.items():
        name = name_among(label, rocks)
        named[words.get(name, name), fitted] += count
    return named


def rock_title(name: str) -> str:
    """A rock's name for the eye: "65000 Shale" for a Norwegian code, and any other name as it is."""
    return f"{name} {code_names()[name]}" if name in code_names() else name


def rock_of_title(title: str) -> str:
    """The name that `rock_title` was given."""
    code = title.partition(" ")[0]
    return code if rock_title(code) == title else title
