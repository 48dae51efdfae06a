from collections.abc import Callable

from lithostep import Control
from lithostep.project import Entry
from lithostep_app.tracks.scene import Axis

AXES: dict[str, Callable[[Entry, Control], Axis]] = {}
