"""The document that the window edits and saves."""

from lithostep.project.document import Entry, Part, Project

__all__ = ["Entry", "Part", "Project"]
