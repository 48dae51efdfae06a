"""The document that the window edits and saves, and templates that carry settings between wells."""

from lithostep.project.document import Entry, Part, Project
from lithostep.project.file import SUFFIX, is_project, load_project, save_project
from lithostep.project.section import SECTION, Section, SectionSettings, section_between_wells
from lithostep.project.seismic import lines, with_line
from lithostep.project.template import TEMPLATE_SUFFIX, Template, load_template, save_template

__all__ = [
    "SECTION",
    "SUFFIX",
    "TEMPLATE_SUFFIX",
    "Entry",
    "Part",
    "Project",
    "Section",
    "SectionSettings",
    "Template",
    "is_project",
    "lines",
    "load_project",
    "load_template",
    "save_project",
    "save_template",
    "section_between_wells",
    "with_line",
]
