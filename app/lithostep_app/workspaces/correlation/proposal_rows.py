"""What there is to review: proposals, tops said to be absent, and doubtful picks."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from lithostep.correlation import Correlation, Proposal
from lithostep.project import Project
from lithostep.project.proposal_cautions import LONG_SHOT_BELOW
from lithostep.project.proposal_edits import said_absent

Status = Literal["proposed", "absent", "not logged", "said absent", "doubtful"]
Key = tuple[int, str]
STATUS_WORDS: dict[Status, str] = {
    "proposed": "proposed",
    "absent": "likely absent",
    "not logged": "not logged",
    "said absent": "marked absent",
    "doubtful": "doubtful pick",
}
LONG_SHOT = "long shot"
_RANK = {"not logged": 2, "said absent": 3}


@dataclass(frozen=True)
class Row:
    """One top in one well. Depths are measured, in the well's unit."""

    well: int
    name: str
    status: Status
    depth: float | None = None
    confidence: float | None = None
    expected: float | None = None
    long_shot: bool = False
    """A very unsure proposal in a well that has picks: most often a top that was passed over on purpose."""

    @property
    def words(self) -> str:
        return LONG_SHOT if self.long_shot else STATUS_WORDS[self.status]

    @cached_property
    def key(self) -> Key:
        return self.well, self.name.casefold()

    @cached_property
    def open(self) -> bool:
        """Whether there is something to accept."""
        return self.status in ("proposed", "absent")

    @property
    def percent(self) -> int | None:
        """Rounded down, so that it never promises more than was found."""
        return None if self.confidence is None else int(round(100 * self.confidence, 6))


def _row_of(proposal: Proposal, has_picks: bool) -> Row:
    well, name, status = proposal.well, proposal.name, proposal.status
    if status == "not logged":
        return Row(well, name, status)
    long_shot = has_picks and status == "proposed" and proposal.confidence < LONG_SHOT_BELOW
    return Row(well, name, status, proposal.depth, proposal.confidence, long_shot=long_shot)


def rows_of(project: Project, correlation: Correlation) -> list[Row]:
    """The least sure first, then the long shots, what needs no answer, and last the doubtful picks."""
    picked = {entry.id for entry in project.entries if entry.well.tops}
    rows = [_row_of(each, each.well in picked) for each in correlation.proposals]
    rows += [Row(entry.id, name, "said absent") for entry in project.entries for name in said_absent(entry)]
    rows.sort(key=lambda row: (_RANK.get(row.status, int(row.long_shot)), row.confidence or 0))
    return rows + [Row(d.well, d.name, "doubtful", d.depth, None, d.expected) for d in correlation.doubtful]
