"""How many of the public LAS files Lithostep and lasio read as their text says. `-v` names the rest."""

import logging
import sys
import warnings
from collections import defaultdict
from pathlib import Path

import lasio
import numpy as np

from lithostep import InputError, read_well
from timing import field_data, report

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from las_text import NO_LOG, NO_UNIT, by_depth, differences, las_files, plain_log, same_name

RIGHT, ASKS, REFUSED, WRONG = "right", "asks for the depth unit", "refused", "wrong"


def ours(path: Path) -> str:
    try:
        return WRONG if differences(read_well(path), path) else RIGHT
    except InputError:
        answered = path.name == NO_UNIT and not differences(read_well(path, depth_unit="m"), path)
        return ASKS if answered else REFUSED


def theirs(path: Path) -> str:
    """With its default settings. Any order of rows and any columns of text are allowed."""
    try:
        curves = [curve for curve in lasio.read(path).curves if curve.data.dtype.kind == "f"]
    except Exception:
        return REFUSED
    names, table = plain_log(path)
    if len(curves) < len(names) or any(len(curve.data) != len(table) for curve in curves):
        return WRONG
    found = np.column_stack([curve.data for curve in curves[: len(names)]])
    named = all(same_name(c.mnemonic, name) for c, name in zip(curves, names, strict=False))
    return RIGHT if named and np.array_equal(by_depth(found), by_depth(table), equal_nan=True) else WRONG


def explained(path: Path) -> bool:
    try:
        read_well(path)
    except InputError as error:
        return NO_LOG[path.name] in str(error)
    return False


def main() -> None:
    logging.getLogger("lasio").setLevel(logging.CRITICAL)
    warnings.simplefilter("ignore")
    paths = las_files(field_data())
    logs = [path for path in paths if path.name not in NO_LOG]
    for reader, judge in (("Lithostep", ours), (f"lasio {lasio.__version__}", theirs)):
        outcomes = defaultdict(list)
        for path in logs:
            outcomes[judge(path)].append(path.name)
        for outcome in (RIGHT, ASKS, REFUSED, WRONG):
            report(f"{reader}: {outcome}", f"{len(outcomes[outcome])} of {len(logs)}")
            if "-v" in sys.argv and outcome != RIGHT:
                print(*(f"    {name}\n" for name in outcomes[outcome]), sep="", end="")
    others = [explained(path) for path in paths if path.name in NO_LOG]
    report(
        "Lithostep: names why a file holds no depth log",
        f"{sum(others)} of {len(others)}",
        "all",
        all(others),
    )


if __name__ == "__main__":
    main()
