"""Rock tables learned from labels, or proposed by clustering. The leaves of a decision tree (Breiman et al.
1984) are boxes, so they become ordinary rows."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lithostep.arrays import Floats, significant
from lithostep.blocking.model import LayerModel
from lithostep.blocking.rocks import Range, RockTable, range_on
from lithostep.blocking.samples import fitted_scale
from lithostep.blocking.settings import RockInterval
from lithostep.errors import InputError, SettingError
from lithostep.well import Curve, Well, convert
from lithostep.well.units import convertible

Names = NDArray[np.object_]
"""A rock's name for each sample; "" where there is none."""
DEFAULT_ROWS = 24
MOST_ROCKS = 60
_FALLBACK_ROWS = 6
_LEAST_LEAF_SHARE = 0.002


@dataclass(frozen=True)
class Labels:
    """The rocks that are known in a well: a curve of codes, with painted intervals over it."""

    curve: str | None = None
    painted: tuple[RockInterval, ...] = ()

    def names(self, well: Well) -> Names:
        names = np.full(len(well.depth), "", object)
        if self.curve is not None:
            values = well[self.curve].values
            codes, code_of = np.unique(values[np.isfinite(values)], return_inverse=True)
            if len(codes) > MOST_ROCKS:
                raise SettingError(
                    "labels",
                    f"{self.curve} has {len(codes):,} different values: it is not a curve of rock codes.",
                )
            # A column of words is read as codes, with "1=Sand; 2=Shale" for its description.
            words = dict(re.findall(r"(?:^|; )(\d+)=([^;]+)", well[self.curve].description))
            texts = (f"{code:.10g}" for code in codes)
            names[np.isfinite(values)] = np.array([words.get(text, text) for text in texts], object)[code_of]
        for interval in self.painted:
            names[(well.depth >= interval.top) & (well.depth < interval.base)] = interval.rock
        return names


def learn_rocks(
    examples: Sequence[tuple[Well, Labels]],
    curves: Sequence[str],
    rows: int = DEFAULT_ROWS,
    looks: RockTable | None = None,
) -> RockTable:
    """A table of at most `rows` boxes that name the labelled samples, and after them a few on the best
    single log, for where the others are missing. Wells are matched by curve name, then by family. Rocks
    look as in `looks`."""
    if not examples or not curves:
        raise InputError("Learning needs at least one well and one log.")
    if rows < 2:
        raise SettingError("rows", "A learned table needs at least 2 rows.")
    logs = list({curve.name: curve for curve in (examples[0][0][name] for name in curves)}.values())
    data = np.vstack([np.column_stack([_matching(well, log) for log in logs]) for well, _ in examples])
    names = np.concatenate([labels.names(well) for well, labels in examples])
    usable = (names != "") & np.isfinite(data).all(axis=1)
    if not usable.any():
        raise SettingError("labels", f"No labelled sample has all of {', '.join(log.name for log in logs)}.")
    return _table(data[usable], names[usable], logs, rows, looks or RockTable())


def propose_rocks(model: LayerModel, count: int = 5) -> RockTable:
    """A table of `count` nameless rocks, from k-means on the layers' means, for a well without labels."""
    from sklearn.cluster import KMeans

    scaled = np.column_stack(
        [
            fitted_scale(column, log.logarithmic)
            for column, log in zip(model.means.T, model.settings.used, strict=True)
        ]
    )
    whole = np.isfinite(scaled).all(axis=1)
    distinct = len(np.unique(scaled[whole], axis=0))
    if not 2 <= count <= min(distinct, MOST_ROCKS):
        raise SettingError(
            "clusters",
            f"Ask for 2 to {MOST_ROCKS} rocks, and no more than the {distinct} different layers "
            "that have every log.",
        )
    standard = (scaled[whole] - scaled[whole].mean(axis=0)) / (scaled[whole].std(axis=0) + 1e-300)
    clusters = KMeans(count, n_init=10, random_state=0).fit(
        standard, sample_weight=np.sqrt(model.thicknesses[whole]) + 1e-9
    )
    numbers = clusters.cluster_centers_[:, 0].argsort().argsort() + 1
    names = np.array([f"Cluster {number}" for number in numbers], object)[clusters.labels_]
    return _table(model.means[whole], names, list(model.space.curves), 3 * count, RockTable())


def _matching(well: Well, like: Curve) -> Floats:
    curve = well.find(like.name) or (like.family and well.best_of(like.family.key)) or well[like.name]
    if curve.unit == like.unit:
        return curve.values
    if not convertible(curve.unit, like.unit) or curve.unit_doubt:
        raise InputError(
            f"{curve.name} in {well.name} is in '{curve.unit}', which cannot be taken for '{like.unit}'."
        )
    with np.errstate(divide="ignore"):
        return convert(curve.values, curve.unit, like.unit)


def _table(data: Floats, names: Names, logs: list[Curve], rows: int, looks: RockTable) -> RockTable:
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
    table = RockTable()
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
    log, threshold = int(tree.feature[node]), significant(tree.threshold[node], 5)
    low, high = ends.get(log, (-inf, inf))
    below = [
        *_leaves(tree, tree.children_left[node], {**ends, log: (low, threshold)}),
        *_leaves(tree, tree.children_right[node], {**ends, log: (threshold, high)}),
    ]
    yield from below if len({code for code, _ in below}) > 1 else [(below[0][0], ends)]


def confusion(model: LayerModel, labels: Labels) -> Counter[tuple[str, str]]:
    """The number of samples for each (labelled rock, fitted rock)."""
    known = labels.names(model.well)
    both = (known != "") & (model.layer_of >= 0)
    return Counter(zip(known[both], np.array(model.rocks, object)[model.layer_of[both]], strict=True))


def agreement(counts: Counter[tuple[str, str]]) -> float:
    """The share of a confusion table that lies on its diagonal; 0 if it is empty."""
    return sum(count for (labelled, fitted), count in counts.items() if labelled == fitted) / max(
        counts.total(), 1
    )
