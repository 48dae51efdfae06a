"""The plot that `lithostep invert` writes."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np

from lithostep.formats.files.held import scratch_folder
from lithostep.formats.segy import SegyFile
from lithostep.phrases import percent
from lithostep.seismic import Inversion, SmoothInversion, Traces
from lithostep_app.cli.common import PLOT_ENDINGS, save_plot, write_outputs

_MOST_TRACES = 4000


def plot_writers(
    result: Inversion | SmoothInversion | Traces, title: str, remarks: Sequence[str] = ()
) -> dict[str, Callable[[Path], object]]:
    """For `write_outputs`: one trace's tracks under the `remarks`, or a line's impedance as a section."""
    return dict.fromkeys(
        PLOT_ENDINGS, lambda path: save_plot("inversion.picture", path, result, title, remarks)
    )


def trace_remarks(result: Inversion | SmoothInversion, method: str) -> list[str]:
    """A plot travels without its command, so it says what was done and what is in doubt."""
    if isinstance(result, Inversion):
        fit = f"Misfit {percent(result.misfits[-1])}."
    else:
        fit = f"Misfit {percent(result.misfit)}, where noise is taken to be {percent(result.noise_share)}."
    return [
        f"Method: {method}; scale {result.scale:.4g}. {fit}",
        "No well has judged this result, and a small misfit is no proof.",
        *result.notes,
    ]


@contextmanager
def plotting_section(outputs: tuple[Path, ...], title: str) -> Iterator[tuple[Path, ...]]:
    """Gives the outputs for the impedance of all traces, and after the block plots what was written."""
    plots = tuple(path for path in outputs if path.suffix.lower() in PLOT_ENDINGS)
    files = tuple(path for path in outputs if path not in plots)
    with ExitStack() as stack:
        if plots and not files:
            # Beside the plot, since the system's folder for scratch files may be in memory.
            folder = stack.enter_context(scratch_folder(plots[0].parent))
            files = (Path(folder, "impedance.sgy"),)
        yield files
        if plots:
            section, where = _section_of(SegyFile(files[0]))
            write_outputs(plots, plot_writers(section, title + where))


def _section_of(file: SegyFile) -> tuple[Traces, str]:
    """A line, thinned if it is very long, or a cube's middle inline."""
    indices, inline, where = np.arange(file.count), file.places.inline, ""
    if file.places.is_cube and inline is not None:
        middle = np.sort(inline)[file.count // 2]
        indices, where = np.flatnonzero(inline == middle), f", inline {middle}"
    return file.read(indices[:: len(indices) // _MOST_TRACES + 1]), where
