"""Where a top or a zone lies in each well, by picks, proposals and tops marked absent."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from lithostep.correlation import Proposal
from lithostep.errors import InputError
from lithostep.phrases import listed
from lithostep.project.correlation import ABSENT_TOPS, AbsentTops
from lithostep.project.document import Entry, Project
from lithostep.project.stratigraphy import markers
from lithostep.well.succession import LEVELS
from lithostep.well.zones import naming_rank


@dataclass(frozen=True)
class Span:
    """Measured depths in the well's unit. They are equal for a top, and None for a zone that is absent."""

    top: float | None
    base: float | None
    proposed: bool = False
    remarks: tuple[str, ...] = ()
    confidence: float = 1.0
    """That of the least sure proposal on which it rests."""


class ZoneFinder:
    """Names are taken in any letter case. An `InputError` says why a well has no such top or zone."""

    def __init__(self, project: Project, proposals: Iterable[Proposal] = ()) -> None:
        self._wells = [entry.well for entry in project.entries]
        self._markers = {marker.name.casefold(): marker for marker in markers(project)}
        self._proposals = {(each.well, each.name.casefold()): each for each in proposals}
        self._following: dict[str, str] = {}

    def spelt(self, name: str) -> str:
        """As the project spells it; blank if no well has it."""
        marker = self._markers.get(name.casefold())
        return marker.name if marker else ""

    def commonest(self) -> str:
        """The top that most wells have; of several, the one nearest the middle of the column."""
        counts = Counter(key for well in self._wells for key in {top.name.casefold() for top in well.tops})
        most = max(counts.values(), default=0)
        keys = [key for key in self._markers if counts[key] == most]
        return self.spelt(keys[(len(keys) - 1) // 2]) if keys else ""

    def following(self, name: str) -> str:
        """The top that ends this one's zone in most wells, passing over finer levels; blank if none does."""
        key = name.casefold()
        if key not in self._following:
            votes: Counter[str] = Counter()
            for well in self._wells:
                if own := [top.depth for top in well.tops if top.name.casefold() == key]:
                    below = [
                        (top.depth, top.name.casefold())
                        for top in well.tops
                        if top.depth > min(own) and self._may_end(key, top.name.casefold())
                    ]
                    votes.update({other for depth, other in below if depth == min(below)[0]})
            ranked = sorted(self._markers, key=lambda other: (-votes[other], not naming_rank(other)[0]))
            self._following[key] = self.spelt(ranked[0]) if votes else ""
        return self._following[key]

    def top(self, entry: Entry, name: str) -> Span:
        if self._absent(entry, name):
            raise InputError(self._absence(entry, name))
        depths, proposed = self._depths(entry, name)
        repeated = (f"{name} is met more than once; the first is used",) * (len(depths) > 1)
        return Span(depths[0], depths[0], proposed, repeated, self._confidence(entry, name))

    def zone(self, entry: Entry, top: str, base: str) -> Span:
        """A top that is absent gives way to the one that follows it."""
        upper, above = self._first_present(entry, top, stop=base)
        remarks = [self._absence(entry, name) for name in above]
        proposed = any(not self._marked(entry, name) for name in above)
        if above and upper.casefold() in ("", base.casefold()):
            return Span(None, None, proposed, tuple(remarks), self._confidence(entry, *above))
        start = self.top(entry, upper)
        lower, below = self._first_present(entry, base)
        if not lower:
            raise InputError(f"{self._absence(entry, base)}, and no deeper top ends the zone")
        remarks += [
            *start.remarks,
            *(f"{self._absence(entry, name)}; ended at {lower}" for name in below[:1]),
        ]
        depths, base_proposed = self._depths(entry, lower)
        proposed |= start.proposed or base_proposed or any(not self._marked(entry, name) for name in below)
        deeper = [depth for depth in depths if start.top is not None and depth >= start.top]
        if not deeper:
            raise InputError(f"{lower} lies above {upper}")
        if len(depths) > 1:
            remarks.append(f"{lower} is met more than once; the first below {upper} is used")
        remarks += self._held_within(entry, upper, start.top, deeper[0])
        confidence = self._confidence(entry, *above, upper, *below, lower)
        return Span(start.top, deeper[0], proposed, tuple(remarks), confidence)

    def _confidence(self, entry: Entry, *names: str) -> float:
        unanswered = (name for name in names if not (_picks(entry, name) or self._marked(entry, name)))
        return min(
            (self._proposals[entry.id, name.casefold()].confidence for name in unanswered), default=1.0
        )

    def _held_within(self, entry: Entry, upper: str, top: float | None, base: float) -> list[str]:
        """Where a unit comes back further down, the zone from its first top takes in what lies between."""
        again = [depth for depth in _picks(entry, upper) if top is not None and top < depth < base]
        between = [each.name for each in entry.well.tops if again and (top or 0) < each.depth < again[-1]]
        return [f"the zone takes in {listed(dict.fromkeys(between), 3)}, between two {upper}"] * bool(between)

    def _may_end(self, key: str, other: str) -> bool:
        own, its = self._markers[key].level, self._markers[other].level
        return other != key and not (
            own in LEVELS and its in LEVELS and LEVELS.index(its) > LEVELS.index(own)
        )

    def _first_present(self, entry: Entry, name: str, stop: str = "") -> tuple[str, list[str]]:
        """Also the absent tops on the way there."""
        passed: list[str] = []
        while name and name.casefold() != stop.casefold() and self._absent(entry, name):
            passed.append(name)
            name = "" if self.following(name) in passed else self.following(name)
        return name, passed

    def _depths(self, entry: Entry, name: str) -> tuple[list[float], bool]:
        if picks := _picks(entry, name):
            return picks, False
        proposal = self._proposals.get((entry.id, name.casefold()))
        if proposal is None or proposal.depth is None:
            raise InputError(f"{name} is not picked")
        return [proposal.depth], True

    def _absent(self, entry: Entry, name: str) -> bool:
        proposal = self._proposals.get((entry.id, name.casefold()))
        said = self._marked(entry, name) or (proposal is not None and proposal.status == "absent")
        return said and not _picks(entry, name)

    def _absence(self, entry: Entry, name: str) -> str:
        return f"{name} is {'marked' if self._marked(entry, name) else 'proposed as'} absent"

    @staticmethod
    def _marked(entry: Entry, name: str) -> bool:
        return name.casefold() in map(str.casefold, (entry.get(ABSENT_TOPS) or AbsentTops()).names)


def _picks(entry: Entry, name: str) -> list[float]:
    return sorted({float(top.depth) for top in entry.well.tops if top.name.casefold() == name.casefold()})
