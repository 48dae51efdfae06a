"""The roles of depths, which many kinds share."""

from lithostep.formats.tables.kinds import Role

LENGTHS = ("m", "ft")
_DEPTH = (
    "depth",
    "dept",
    "tdep",
    "depths",
    "tiefe",
    "teufe",
    "profondeur",
    "profundidad",
    "dybde",
    "mélység",
    "глубина",
)
_SUBSEA = ("tvdss", "tvd msl", "sstvd", "subsea", "ss", "msl", "elevation", "z")

MD = Role(
    "md",
    "Measured depth",
    ("md", "measured depth", "mdrkb", "mdkb", "mdrt", "mdbrt", "ahd", "mdepth", "depthmd", *_DEPTH),
    LENGTHS,
    unless=("tvd", "tvdkb", "tvdrkb", "tvdrt", "vertical", *_SUBSEA),
)
TVD = Role(
    "tvd",
    "True vertical depth",
    ("tvd", "tvdkb", "tvdrkb", "tvdrt", "true vertical depth", "vertical depth"),
    LENGTHS,
    unless=_SUBSEA,
)
TVDSS = Role("tvdss", "Depth below sea level", _SUBSEA, LENGTHS)
