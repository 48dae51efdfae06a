"""The computed tracks and the vertical axes that any depth view can show. Add one with a line here."""

from collections.abc import Callable
from dataclasses import dataclass

from lithostep import Control
from lithostep.project import Entry
from lithostep.project.blocking import layer_model
from lithostep_app.tracks.rocks import rock_item
from lithostep_app.tracks.scene import Axis, Item


@dataclass(frozen=True)
class TrackKind:
    title: str
    width: float = 1.0
    items: Callable[[Entry, Control], tuple[Item, ...]] | None = None
    """Runs on a worker thread. None for a track that a workspace fills itself."""


TRACK_KINDS: dict[str, TrackKind] = {
    "rock": TrackKind("Rock column", 0.45, lambda entry, control: (rock_item(layer_model(entry, control)),)),
}

# Besides measured depth. Each runs on a worker thread, and raises a LithostepError that says what it lacks.
AXES: dict[str, Callable[[Entry, Control], Axis]] = {}
