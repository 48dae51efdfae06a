"""Rock tables learned from labels. The leaves of a decision tree (Breiman et al.
1984) are boxes, so they become ordinary rows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from lithostep.arrays import Floats, significant
from lithostep.blocking.lithology.labels import Labels, Names
from lithostep.blocking.lithology.ranges import Range, range_on
from lithostep.blocking.lithology.rocks import RockTable
from lithostep.blocking.lithology.scales import matrix_shift
from lithostep.errors import InputError, SettingError
from lithostep.well import Curve, Well, convert
from lithostep.well.units import convertible

DEFAULT_ROWS = 24
_FALLBACK_ROWS = 6
_LEAST_LEAF_SHARE = 0.002
_THRESHOLD_DIGITS = 5


def learn_rocks(
    examples: Sequence[tuple[Well, Labels]],
    curves: Sequence[str],
    rows: int = DEFAULT_ROWS,
    looks: RockTable | None = None,
) -> RockTable:
    """Learn a rock table from labelled wells, as the leaves of a decision tree (Breiman et al. 1984).

    Parameters
    ----------
    examples : sequence of (Well, Labels)
        The wells with their known rocks. Only labelled samples that have every log, unflagged, are used.
    curves : sequence of str
        The logs that tell the rocks apart, as the first well names them. In the others they are found by
        name, then by family, and converted to its units.
    rows : int, optional
        The most rows on all the logs together; at least 2. More follow the labels more closely.
    looks : RockTable, optional
        Rocks that are in this table keep their colour, their pattern and whether they are net. Others are
        as `RockTable.new_rock` makes them.

    Returns
    -------
    RockTable
        Rows of weight 1. With several logs, up to 6 more follow on one log (the gamma ray, or else the best),
        for where the others are missing.

    Raises
    ------
    InputError
        If there is no well or log, or a well lacks a log or has it in a unit that cannot be converted.
    SettingError
        If no labelled sample has every log.

    Examples
    --------
    >>> from lithostep import Curve, Well
    >>> from lithostep.blocking import Labels, RockInterval
    >>> well = Well("A-1", range(6), curves=(Curve("GR", [110, 100, 90, 30, 20, 25], "gAPI"),))
    >>> labels = Labels(painted=(RockInterval(0, 3, "Shale"), RockInterval(3, 6, "Sandstone")))
    >>> for row in learn_rocks([(well, labels)], ["GR"]).rows:
    ...     print(row.name, row.ranges[0].low, row.ranges[0].high, row.net)
    Sandstone -inf 60.0 True
    Shale 60.0 inf False
    """
    if not examples or not curves:
        raise InputError("Learning needs at least one well and one log.")
    if rows < 2:
        raise SettingError("rows", "A learned table needs at least 2 rows.")
    logs = list({curve.name: curve for curve in (examples[0][0][name] for name in curves)}.values())
    data = np.vstack(
        [np.column_stack([_matching(well.unspoiled, log) for log in logs]) for well, _ in examples]
    )
    names = np.concatenate([labels.names(well) for well, labels in examples])
    usable = (names != "") & np.isfinite(data).all(axis=1)
    if not usable.any():
        raise SettingError("labels", f"No labelled sample has all of {', '.join(log.name for log in logs)}.")
    return table_from_samples(data[usable], names[usable], logs, rows, looks or RockTable())


def _matching(well: Well, like: Curve) -> Floats:
    curve = well.find(like.name) or (like.family and well.best_of(like.family.key)) or well[like.name]
    if curve.unit == like.unit:
        return curve.values - matrix_shift(curve) + matrix_shift(like)
    if not convertible(curve.unit, like.unit) or curve.unit_doubt:
        raise InputError(
            f"{curve.name} in {well.name} is in '{curve.unit}', which cannot be taken for '{like.unit}'."
        )
    with np.errstate(divide="ignore"):
        return convert(curve.values - matrix_shift(curve), curve.unit, like.unit) + matrix_shift(like)


def table_from_samples(
    data: Floats, names: Names, logs: list[Curve], rows: int, looks: RockTable
) -> RockTable:
    from sklearn.tree import DecisionTreeClassifier

    rocks, codes = np.unique(names, return_inverse=True)

    def grown(columns: list[int], leaves: int) -> Any:
        tree = DecisionTreeClassifier(
            max_leaf_nodes=leaves, min_samples_leaf=max(int(_LEAST_LEAF_SHARE * len(data)), 1), random_state=0
        )
        return tree.fit(data[:, columns], codes)

    trees = [(list(range(len(logs))), grown(list(range(len(logs))), rows))]
    if len(logs) > 1:
        # The gamma ray is the log that is most often there alone.
        gamma = [log for log, curve in enumerate(logs) if curve.family and curve.family.key == "gamma"]
        singles = [([log], grown([log], _FALLBACK_ROWS)) for log in gamma or range(len(logs))]
        trees.append(max(singles, key=lambda single: single[1].score(data[:, single[0]], codes)))
    table = RockTable(net_without_rows=looks.net_without_rows)
    for columns, tree in trees:
        for code, ends in sorted(_leaves(tree.tree_, 0, {}), key=lambda leaf: leaf[0]):
            ranges: list[Range] = [range_on(logs[columns[log]], *ends[log], logs) for log in sorted(ends)]
            rock = (looks if rocks[code] in looks.names else table).new_rock(rocks[code])
            table = replace(table, rows=(*table.rows, replace(rock, weight=1.0, ranges=tuple(ranges))))
    return table


def _leaves(
    tree: Any, node: int, ends: dict[int, tuple[float, float]]
) -> Iterator[tuple[int, dict[int, tuple[float, float]]]]:
    """Each leaf's class and box. A branch whose leaves all agree is one box."""
    if tree.children_left[node] < 0:
        yield int(tree.value[node].argmax()), ends
        return
    log = int(tree.feature[node])
    threshold = significant(tree.threshold[node], _THRESHOLD_DIGITS)
    low, high = ends.get(log, (-inf, inf))
    below = [
        *_leaves(tree, tree.children_left[node], {**ends, log: (low, threshold)}),
        *_leaves(tree, tree.children_right[node], {**ends, log: (threshold, high)}),
    ]
    yield from below if len({code for code, _ in below}) > 1 else [(below[0][0], ends)]
