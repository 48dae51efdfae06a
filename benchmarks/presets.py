"""The preset rock table against the lithology of the FORCE 2020 wells (Bormann et al. 2020), and its speed.

Chalk counts as limestone. The preset's rows were revised against the labels of all 18 wells.
"""

import time
from collections import Counter

from force_wells import FIRST_SIX, LABEL, OTHER_TWELVE, force_wells
from lithostep import LayerModel, block_well
from lithostep.blocking import Labels, confusion
from lithostep_resources import load_toml

ROCKS = load_toml("rocks.toml")["codes"] | {"70032": "Limestone"}
Counts = Counter[tuple[str, str]]


def named_counts(model: LayerModel) -> Counts:
    """Labelled samples by their label and by the rock that they were given."""
    counts = Counts()
    for (code, rock), count in confusion(model, Labels(LABEL)).items():
        counts[ROCKS.get(code, code), rock] += count
    return counts


def show(title: str, counts: Counts) -> None:
    labelled, named = Counter[str](), Counter[str]()
    for (label, rock), count in counts.items():
        labelled[label] += count
        named[rock] += count
    right = sum(counts[rock, rock] for rock in labelled) / counts.total()
    shale = labelled["Shale"] / counts.total()
    print(f"{title}: {right:.1%} of {counts.total():,} samples right; shale everywhere {shale:.1%}")
    for rock, count in labelled.most_common():
        precision = f"{counts[rock, rock] / named[rock]:.0%}" if named[rock] else "-"
        print(
            f"  {rock:11} {count:8,} samples, {counts[rock, rock] / count:4.0%} found, precision {precision}"
        )


def naming_time(model: LayerModel, repeats: int = 50) -> float:
    """Seconds of CPU to read and name all the layers again, as after an edit."""
    space, fit = model.space, model.fit
    start = time.process_time()
    for _ in range(repeats):
        space.rocks_of(fit.states, space.readings(fit.tops, fit.stops))
    return (time.process_time() - start) / repeats


def main() -> None:
    models = {folder: list(map(block_well, force_wells(folder))) for folder in (FIRST_SIX, OTHER_TWELVE)}
    counts = {folder: sum(map(named_counts, held), Counts()) for folder, held in models.items()}
    show("The first six wells", counts[FIRST_SIX])
    show("The other twelve", counts[OTHER_TWELVE])
    show("All 18", counts[FIRST_SIX] + counts[OTHER_TWELVE])
    largest = max((model for held in models.values() for model in held), key=len)
    print(f"Naming {len(largest):,} layers: {naming_time(largest) * 1000:.1f} ms")


if __name__ == "__main__":
    main()
