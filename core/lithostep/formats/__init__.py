"""Files in, files out."""

from lithostep.formats.las import write_las
from lithostep.formats.layers import write_blocked_las, write_layers, write_tops
from lithostep.formats.logs import read_well
from lithostep.formats.rocks import read_rocks, write_rocks

__all__ = [
    "read_rocks",
    "read_well",
    "write_blocked_las",
    "write_las",
    "write_layers",
    "write_rocks",
    "write_tops",
]
