"""The readable rock table that goes with a model."""

from dataclasses import replace

import numpy as np

from lithostep.arrays import Floats, significant
from lithostep.blocking.learned.channels import ModelLog
from lithostep.blocking.lithology.learning import DEFAULT_ROWS, table_from_samples
from lithostep.blocking.lithology.ranges import Range, range_on
from lithostep.blocking.lithology.rocks import RockTable
from lithostep.blocking.samples import own_scale
from lithostep.blocking.training.lessons import Course
from lithostep.well import Curve

_MOST_LOGS, _MOST_SAMPLES = 4, 40_000
_USUAL_PERCENTILES = (10, 90)


def readable_table(course: Course, looks: RockTable) -> RockTable:
    """A tree on the first logs that at least half of the labelled samples have together.

    A rock too rare for a leaf gets a last row with its usual readings, so that it has a look and a code.
    """
    names = np.concatenate([each.names[each.labelled] for each in course.lessons])
    columns = {
        log: np.concatenate([each.channels.values[log.key][each.labelled] for each in course.lessons])
        for log in course.logs
    }
    logs: list[ModelLog] = []
    rows = np.ones(len(names), np.bool_)
    for log, values in columns.items():
        if len(logs) < _MOST_LOGS and 2 * (rows & np.isfinite(values)).sum() >= len(names):
            logs.append(log)
            rows &= np.isfinite(values)
    logs = logs or [max(columns, key=lambda log: np.isfinite(columns[log]).sum())]
    data = np.column_stack([own_scale(columns[log], log.logarithmic) for log in logs])
    complete = np.flatnonzero(np.isfinite(data).all(axis=1))
    some = complete[:: len(complete) // _MOST_SAMPLES + 1]
    curves = [_as_curve(log, values) for log, values in zip(logs, data[some].T, strict=True)]
    table = table_from_samples(data[some], names[some], curves, DEFAULT_ROWS, looks)
    for rock in (rock for rock in course.rocks if rock not in table.names):
        ranges = tuple(
            _usual_range(curve, values, curves)
            for curve, values in zip(curves, data[names == rock].T, strict=True)
            if np.isfinite(values).any()
        )
        row = (looks if rock in looks.names else table).new_rock(rock)
        table = replace(table, rows=(*table.rows, replace(row, weight=1.0, ranges=ranges)))
    return table


def _usual_range(curve: Curve, values: Floats, curves: list[Curve]) -> Range:
    low, high = map(significant, np.nanpercentile(values, _USUAL_PERCENTILES))
    return range_on(curve, low, high, curves)


def _as_curve(log: ModelLog, values: Floats) -> Curve:
    return Curve(log.name, values, log.unit, assigned_family=log.family or None)
