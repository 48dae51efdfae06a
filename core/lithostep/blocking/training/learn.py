"""Learning a rock model."""

from collections.abc import Sequence
from dataclasses import replace

from lithostep.arrays import Floats
from lithostep.blocking.learned.rock_model import ModelScore, RockModel
from lithostep.blocking.lithology.labels import Labels, rock_title
from lithostep.blocking.lithology.rocks import RockTable
from lithostep.blocking.training.boundaries import LEAST_CHANGES, learn_boundaries
from lithostep.blocking.training.lessons import Course, course_of
from lithostep.blocking.training.rocks import labelled_layers, learn_namer, likeness_of
from lithostep.blocking.training.table import readable_table
from lithostep.control import Control
from lithostep.errors import SettingError
from lithostep.phrases import listed
from lithostep.well import Well

_SELDOM_FOUND = 0.2
_LEAST_GAIN = 0.005
"""In boundary F1, for which a learned λ is kept."""


def learn_model(
    examples: Sequence[tuple[Well, Labels]],
    curves: Sequence[str] | None = None,
    *,
    looks: RockTable | None = None,
    control: Control | None = None,
) -> RockModel:
    """Learn from labelled wells to name layers, and where boundaries go; and score that on wells left out.

    Parameters
    ----------
    examples : sequence of (Well, Labels)
        The wells with their known rocks. A few painted intervals will do. A well may lack some of the logs;
        flagged values are not used. One that has no usable label is passed over with a note.
    curves : sequence of str, optional
        The logs to read, found in each well by name and then by family. None takes gamma, density, neutron,
        sonic, deep resistivity and PEF; with fewer than three of those, also the logs of a default fit.
    looks : RockTable, optional
        Rocks that are in this table keep their colour, their pattern and whether they are net.
    control : Control, optional
        To follow the progress, and to cancel from another thread.

    Returns
    -------
    RockModel
        For `BlockingSettings.with_learned`. The same examples give the same model.

    Raises
    ------
    InputError
        If there is no well, or no well has one of the `curves`.
    SettingError
        If no labelled sample has a log, or the labels hold only one rock.

    Examples
    --------
    >>> from lithostep import Curve, Well, block_well, default_settings
    >>> from lithostep.blocking import Labels, RockInterval
    >>> well = Well("A-1", range(40), curves=(Curve("GR", [110, 108] * 10 + [30, 32] * 10, "gAPI"),))
    >>> labels = Labels(painted=(RockInterval(2, 8, "Mud"), RockInterval(25, 30, "Sand")))
    >>> model = learn_model([(well, labels)])
    >>> block_well(well, default_settings(well).with_learned(model)).rocks
    ('Mud', 'Sand')
    """
    from threadpoolctl import threadpool_limits

    control = control or Control()
    course = course_of(examples, curves)
    if all(log.family == "photoelectric" for log in course.logs):
        raise SettingError(
            "labels", "The PEF alone cannot be learned from, as mud moves it. Add another log."
        )
    # The matrices are so small that threads only get in each other's way.
    with threadpool_limits(1, "blas"):
        found = learn_boundaries(course, _stage(control, 0.05, 0.55))
        helpful = found if found and found.f1 > found.constant_f1 + _LEAST_GAIN else None
        odds: Sequence[Floats | None] = helpful.odds if helpful else [None] * len(course.lessons)
        layers = labelled_layers(course, odds, control)
        namer, score = learn_namer(course, layers, _stage(control, 0.6, 0.95))
    notes = [*course.notes, *_score_notes(course, score)]
    if found is None:
        notes.append(f"Where boundaries go was not learned: that needs {LEAST_CHANGES} labelled contacts.")
    elif helpful is None:
        notes.append(
            "Learned boundaries did no better than a constant λ where left out, so λ stays constant."
        )
    if found and score:
        score = replace(score, boundary_f1=round(found.f1, 3), constant_f1=round(found.constant_f1, 3))
    return RockModel(
        rocks=course.rocks,
        logs=course.logs,
        namer=namer,
        likeness=likeness_of(course, layers.examples),
        boundaries=helpful.network if helpful else None,
        table=readable_table(course, looks or RockTable()),
        wells=tuple(dict.fromkeys(lesson.space.well.name for lesson in course.lessons)),
        score=score,
        notes=tuple(notes),
    )


def _stage(control: Control, start: float, end: float) -> Control:
    stage = Control(lambda share: control.progress(start + share * (end - start)))
    stage.flag = control.flag
    return stage


def _score_notes(course: Course, score: ModelScore | None) -> list[str]:
    if score is None:
        return []
    notes = []
    if not course.by_wells:
        notes.append("It learned from one well, so its accuracy in another is not known.")
    if score.accuracy <= score.commonest:
        notes.append("Where left out, it did no better than always naming the commonest rock.")
    if seldom := [rock_title(rock.name) for rock in score.by_rock if rock.accuracy < _SELDOM_FOUND]:
        notes.append(f"Where left out, it found under a fifth of {listed(seldom)}.")
    return notes
