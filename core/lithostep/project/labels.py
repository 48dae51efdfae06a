"""The known rocks of a project's wells, which a rock model or table is learned from."""

from dataclasses import replace

from lithostep.blocking import Labels, RockInterval
from lithostep.blocking.lithology.labels import holds_codes, overlaid
from lithostep.project.blocking import BLOCKING, LABELS
from lithostep.project.display.layout import BLOCKING_TRACKS, TrackSpec
from lithostep.project.document import Entry, Project


def labels_of(entry: Entry) -> Labels:
    return entry.get(LABELS) or Labels()


def labelled(project: Project) -> list[Entry]:
    return [entry for entry in project.entries if labels_of(entry) != Labels()]


def with_track(entry: Entry, kind: str, width: float) -> Entry:
    """The entry with a Blocking track of this kind, if the user has a layout that lacks it."""
    layout = entry.get(BLOCKING_TRACKS)
    if not layout or layout.has(kind):
        return entry
    return entry.with_part(
        BLOCKING_TRACKS, layout.inserting(len(layout.tracks), TrackSpec(kind=kind, width=width))
    )


def with_labels(entry: Entry, labels: Labels) -> Entry:
    """New labels bring their track with them."""
    return with_track(entry.with_part(LABELS, labels), "labels", 0.45)


def with_intervals(entry: Entry, intervals: tuple[RockInterval, ...]) -> Entry:
    """The intervals painted over the well's labels. Rocks that the well knows keep its letter case."""
    labels, settings = labels_of(entry), entry.get(BLOCKING)
    known = [*(settings.rocks.names if settings else ()), *(each.rock for each in labels.painted)]
    spelt = {name.casefold(): name for name in known}
    new = (replace(each, rock=spelt.get(each.rock.casefold(), each.rock)) for each in intervals)
    return with_labels(entry, replace(labels, painted=overlaid([*labels.painted, *new])))


def lacking_label_curve(project: Project, name: str) -> list[Entry]:
    """The wells that have this curve of codes, and no label curve yet."""
    return [
        entry
        for entry in project.entries
        if labels_of(entry).curve is None and (curve := entry.well.find(name)) and holds_codes(curve)
    ]


def with_label_curve(entry: Entry, name: str) -> Entry:
    return with_labels(entry, replace(labels_of(entry), curve=entry.well[name].name))
