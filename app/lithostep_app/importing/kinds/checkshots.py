"""Checkshots and VSP first breaks from tables."""

from lithostep.formats.checkshots import CHECKSHOT_TABLE, FIRST_BREAK_TABLE
from lithostep.project.drift import CHECKSHOTS
from lithostep.project.vsp import VSP_PICKS
from lithostep.velocity import Checkshots
from lithostep_app.importing.registry import TableImporter


def _summary(shots: Checkshots) -> str:
    kind = "MD" if shots.md is not None else "TVD" if shots.tvd is not None else "TVDSS"
    offset = f"; source offset {shots.source.offset:g}" if shots.source.offset else ""
    return (
        f"{len(shots):,} levels, {kind} {shots.depth.min():g}–{shots.depth.max():g}, "
        f"{1000 * shots.time.min():.5g}–{1000 * shots.time.max():.5g} ms one-way{offset}"
    )


IMPORTERS = (
    TableImporter(
        CHECKSHOT_TABLE, lambda entry, read: entry.with_part(CHECKSHOTS, read.value), _summary, "Drift"
    ),
    TableImporter(
        FIRST_BREAK_TABLE,
        lambda entry, read: entry.with_part(VSP_PICKS, read.value),
        _summary,
        "VSP",
        stands_alone=True,
    ),
)
