"""SEG-Y in and out."""

from lithostep.formats.segy.reading import OPTIONS, SegyFile
from lithostep.formats.segy.writing import write_segy

__all__ = ["OPTIONS", "SegyFile", "write_segy"]
