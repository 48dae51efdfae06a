"""Picked and proposed tops of many wells as one table."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from lithostep.correlation import Correlation
from lithostep.errors import SettingError
from lithostep.formats.files.output import PathLike, write_csv
from lithostep.formats.results.tops import tvdss_cells
from lithostep.well import Well
from lithostep.well.identity import distinct_titles, identifier_of

COLUMNS = ("well", "name", "md", "source", "confidence")
Row = tuple[str, str, float | None, str, float]


def correlation_rows(
    wells: Sequence[Well] | Mapping[int, Well],
    labels: Sequence[str] | None,
    correlation: Correlation,
    *,
    missing: bool = False,
) -> list[Row]:
    """The rows of `write_correlation`, under `COLUMNS`."""
    return [row for _, rows in _rows_by_well(wells, labels, correlation, missing) for row in rows]


def _rows_by_well(
    wells: Sequence[Well] | Mapping[int, Well],
    labels: Sequence[str] | None,
    correlation: Correlation,
    missing: bool,
) -> Iterator[tuple[Well, list[Row]]]:
    by_key = dict(wells) if isinstance(wells, Mapping) else dict(enumerate(wells))
    if labels is None:
        labels = _labels(list(by_key.values()))
    if len(labels) != len(by_key):
        raise SettingError("labels", f"There are {len(labels)} labels for {len(by_key)} wells.")
    proposals = defaultdict(list)
    for proposal in correlation.proposals:
        proposals[proposal.well].append(proposal)
    if strangers := proposals.keys() - by_key.keys():
        raise SettingError("wells", f"Tops are proposed for well {min(strangers)}, which was not given.")
    for label, (key, well) in zip(labels, by_key.items(), strict=True):
        own: list[Row] = [(label, top.name, float(top.depth), "picked", 1.0) for top in well.tops]
        picked = {top.name.casefold() for top in well.tops}
        for each in proposals[key]:
            found = each.status == "proposed" and each.depth is not None
            if each.name.casefold() not in picked and (found or missing):
                depth = round(each.depth, 3) if found and each.depth is not None else None
                own.append((label, each.name, depth, each.status, round(each.confidence, 3)))
        yield well, sorted(own, key=lambda row: math.inf if row[2] is None else row[2])


def _labels(wells: Sequence[Well]) -> list[str]:
    """Such as find their wells again when the table is imported."""
    numbers = [identifier_of(well) for well in wells]
    return [
        number if title != well.name and number and numbers.count(number) == 1 else title
        for well, title, number in zip(wells, distinct_titles(wells), numbers, strict=True)
    ]


def write_correlation(
    path: PathLike,
    wells: Sequence[Well] | Mapping[int, Well],
    labels: Sequence[str] | None,
    correlation: Correlation,
    *,
    missing: bool = False,
    tvdss: bool = False,
) -> None:
    """Write the wells' picks and the tops proposed for them as CSV, by well and from the top down.

    The columns are `well`, `name`, `md` in the well's own unit, `source` ("picked" or "proposed") and
    `confidence` from 0 to 1, which is 1 for a pick.

    Parameters
    ----------
    path : str or path-like
        The file to write. It is replaced whole or not at all.
    wells : sequence of Well, or mapping of int to Well
        What `Proposal.well` refers to: the wells as they were correlated, or a project's by `Entry.id`.
    labels : sequence of str or None
        What to call each well, in the same order. None gives their names, or UWIs where those are shared.
    correlation : Correlation
        The proposals. One for a top that the well has since had picked is left out.
    missing : bool, optional
        Whether tops that are absent or not logged get a row, with that as their `source` and no `md`.
    tvdss : bool, optional
        Whether to add `tvdss`, blank where sea level is not known, and the `unit` of both depths.

    Raises
    ------
    SettingError
        If the labels or the proposals do not go with the wells.
    """
    if not tvdss:
        write_csv(path, COLUMNS, correlation_rows(wells, labels, correlation, missing=missing))
        return
    rows = [
        (*row, below_sea, well.depth_unit)
        for well, own in _rows_by_well(wells, labels, correlation, missing)
        for row, below_sea in zip(own, tvdss_cells(well, [row[2] for row in own]), strict=True)
    ]
    write_csv(path, (*COLUMNS, "tvdss", "unit"), rows)
