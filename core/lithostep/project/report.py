"""What a well's report is made of."""

from dataclasses import dataclass

from lithostep.project.document import Part
from lithostep.well.marks import Length


@dataclass(frozen=True)
class ReportChoice:
    parts: tuple[str, ...] = ()
    """Such as "Petrophysics/Log plot". A chapter's name alone stands for its usual parts."""
    top: Length | None = None
    base: Length | None = None
    """The measured depths that limit the log plots."""
    scale: str = "Automatic"
    paper: str = "A4"
    landscape: bool = False


REPORT = Part("report", ReportChoice)
PARTS = (REPORT,)
