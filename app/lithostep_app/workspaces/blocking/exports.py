"""What the Blocking workspace writes."""

from functools import partial

from lithostep import LayerModel
from lithostep.blocking import Confidence, Labels, confusion
from lithostep.blocking.lithology.labels import by_rock_names
from lithostep.formats import write_rock_intervals
from lithostep.formats.results.blocking import (
    write_blocked_las,
    write_counts,
    write_layers,
    write_statistics,
    write_tops,
    write_transitions,
)
from lithostep.project import save_rock_model
from lithostep.project.labels import labelled, labels_of
from lithostep.project.learned import rock_model
from lithostep_app.model.session import Session
from lithostep_app.views.workspace import Export

_CSV = (".csv",)


def model_exports(
    model: LayerModel, confidence: Confidence | None, net_rocks: tuple[str, ...], labels: Labels
) -> list[Export]:
    exports = [
        Export(
            "Blocked logs",
            "blocked",
            (".las",),
            partial(write_blocked_las, model=model, confidence=confidence),
        ),
        Export("Layers", "layers", _CSV, partial(write_layers, model=model, confidence=confidence)),
        Export("Layer tops", "tops", _CSV, partial(write_tops, model=model)),
        Export("Statistics", "statistics", _CSV, partial(write_statistics, model=model, net_rocks=net_rocks)),
        Export("Rock transitions", "transitions", _CSV, partial(write_transitions, model=model)),
    ]
    if labels != Labels():
        exports.append(
            Export(
                "Confusion table",
                "confusion",
                _CSV,
                lambda path: write_counts(
                    path, "labelled", by_rock_names(confusion(model, labels), model.settings.rock_names)
                ),
            )
        )
    return exports


def label_exports(session: Session) -> list[Export]:
    """What there is of labels and of a learned model. They need no fit."""
    examples = {entry.id: (entry.well, labels_of(entry)) for entry in labelled(session.project)}
    exports = []
    if session.entry and (own := examples.get(session.entry.id)):
        exports.append(
            Export("Labels", "labels", _CSV, partial(write_rock_intervals, wells=[own]), in_report=False)
        )
    if len(examples) > 1:
        write = partial(write_rock_intervals, wells=list(examples.values()))
        exports.append(
            Export("Labels of all wells", "all_labels", _CSV, write, in_report=False, of_well=False)
        )
    if session.entry and (model := rock_model(session.entry)):
        save = partial(save_rock_model, model=model)
        exports.append(Export("Rock model", "rock_model", (".json",), save, in_report=False, of_well=False))
    return exports
