"""Seismic sections on screen and on paper, for any workspace."""
