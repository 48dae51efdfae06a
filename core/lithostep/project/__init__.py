"""The document that the window edits and saves, and templates that carry settings between wells."""

from lithostep.project.document import Entry, Part, Project
from lithostep.project.file import SUFFIX, is_project, load_project, save_project
from lithostep.project.template import TEMPLATE_SUFFIX, Template, load_template, save_template

__all__ = [
    "SUFFIX",
    "TEMPLATE_SUFFIX",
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
