__version__ = "0.2.0"
"""The release of Lithostep, as text."""
