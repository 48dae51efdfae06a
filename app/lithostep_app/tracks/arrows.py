from lithostep_app.tracks.scene import TrackKind

TRACK_KINDS: dict[str, TrackKind] = {}
