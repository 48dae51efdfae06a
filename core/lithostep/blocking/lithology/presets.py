"""The rock tables that come with Lithostep."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from lithostep.blocking.lithology.calculated import CALCULATED
from lithostep.blocking.lithology.ranges import Range
from lithostep.blocking.lithology.rocks import Rock, RockTable, rock_resources
from lithostep.named_choices import chosen
from lithostep.well import FAMILIES

PRESETS: Mapping[str, str] = {
    "general": "General",
    "clastics": "Clastics",
    "carbonates": "Carbonates and evaporites",
    "coal": "Coal measures",
    "water": "Shallow water wells",
}
"""The title of each kind of `preset_rocks`."""


@cache
def preset_rocks(kind: str = "general") -> RockTable:
    """Rocks with their textbook log responses: a starting point to edit.

    Parameters
    ----------
    kind : {"general", "clastics", "carbonates", "coal", "water"}, optional
        Which rocks to expect: all common ones; sand and shale; carbonates and evaporites; coal measures; or
        the clay, silt, sand and gravel of shallow water wells. `PRESETS` has their titles.

    Returns
    -------
    RockTable
        It names layers without moving them. The usual reservoirs or aquifers of its kind are net.

    Raises
    ------
    SettingError
        If there is no such kind.

    Examples
    --------
    >>> preset_rocks().net_rocks
    ('Sandstone',)
    >>> preset_rocks("water").names
    ('Clay', 'Silt', 'Gravel', 'Sand')
    """
    preset = rock_resources()["presets"][chosen("kind", kind, PRESETS)]
    looks = rock_resources()["rocks"] | rock_resources()["preset_rocks"]
    rows = []
    for row in (row for group in preset["groups"] for row in rock_resources()["rows"][group]):
        ranges = (
            Range(log, float(low), float(high), (CALCULATED.get(log) or FAMILIES[log]).unit)
            for key, (low, high) in ((key, ends) for key, ends in row.items() if key != "name")
            for log in [f"layer.{key}" if f"layer.{key}" in CALCULATED else key]
        )
        rows.append(Rock(row["name"], **looks[row["name"]], ranges=tuple(ranges)))
    # In the order of a file's columns, so that the table comes back from one as it is.
    logs = list(dict.fromkeys(held.log for row in rows for held in row.ranges))
    rows = [replace(row, ranges=tuple(sorted(row.ranges, key=lambda r: logs.index(r.log)))) for row in rows]
    return RockTable(tuple(rows)).with_net(preset["net"])
