"""Which learned rock model, if any, names the layers of a project's wells."""

from dataclasses import replace

from lithostep.blocking import RockModel
from lithostep.project.blocking import BLOCKING, blocking_settings
from lithostep.project.display.layout import BLOCKING_TRACKS
from lithostep.project.document import Entry, Project
from lithostep.project.labels import with_track


def rock_model(entry: Entry) -> RockModel | None:
    settings = entry.get(BLOCKING)
    return settings.learned if settings else None


def rock_models(project: Project) -> list[RockModel]:
    """The distinct models in use."""
    return list({id(model): model for entry in project.entries if (model := rock_model(entry))}.values())


def with_rock_model(entry: Entry, model: RockModel | None) -> Entry:
    """The entry with its layers named by this model, or by its table. The probabilities' track follows."""
    if rock_model(entry) is model:
        return entry
    entry = entry.with_part(BLOCKING, blocking_settings(entry).with_learned(model))
    if model:
        return with_track(entry, "chances", 0.7)
    layout = entry.get(BLOCKING_TRACKS)
    return entry.with_part(
        BLOCKING_TRACKS,
        layout and replace(layout, tracks=tuple(track for track in layout.tracks if track.kind != "chances")),
    )


def with_rock_model_everywhere(project: Project, model: RockModel | None, boundaries: bool) -> Project:
    """`with_rock_model` for every well that has logs; `boundaries` is their `learned_boundaries`."""

    def changed(entry: Entry) -> Entry:
        entry = with_rock_model(entry, model)
        if model is None:
            return entry
        return entry.with_part(BLOCKING, replace(blocking_settings(entry), learned_boundaries=boundaries))

    entries = (changed(entry) if entry.well.curves else entry for entry in project.entries)
    return replace(project, entries=tuple(entries))
