"""The document that the window edits and saves, and templates that carry settings between wells."""

from lithostep.project.document import Entry, Part, Project
from lithostep.project.file import is_project, load_project, save_project
from lithostep.project.template import Template, load_template, save_template

__all__ = [
    "Entry",
    "Part",
    "Project",
    "Template",
    "is_project",
    "load_project",
    "load_template",
    "save_project",
    "save_template",
]
