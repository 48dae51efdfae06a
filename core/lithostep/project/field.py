"""Blocking many files at once."""

import itertools
import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from lithostep.blocking import BlockingSettings, LayerModel, block_well, default_settings
from lithostep.control import Control
from lithostep.errors import LithostepError, OutputError
from lithostep.formats import read_well
from lithostep.formats.files.output import PathLike, all_or_none, file_identity, protected_files, protecting
from lithostep.formats.results.blocking import write_layers
from lithostep.phrases import counted
from lithostep.project.storage.rock_model import with_model_held_once
from lithostep.project.workers import SeparateWorkers
from lithostep.well import Well

Writer = Callable[[Path, LayerModel], object]
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Outcome:
    """What became of one file in `block_files`: its figures and outputs, or the error that stopped it.

    Attributes
    ----------
    file : Path
        The input.
    error : str or None
        Why it failed, in which case the rest is blank. None if it was blocked.
    well : str
        The well's name.
    layers : int
        The number of layers.
    cost : float
        That of the fit, as `LayerModel.cost`.
    settings : BlockingSettings or None
        Those used, with the `sigma_scale` that was found.
    outputs : tuple of Path
        The files written.
    notes : tuple of str
        The reader's warnings and the fit's notes, and the outputs' names if they were numbered.
    cost_is_minimum : bool
        Whether no other layers cost less, as `LayerModel.cost_is_minimum`.
    boundary_cost : float
        The minimum that chose the boundaries, as `LayerModel.boundary_cost`.
    """

    file: Path
    error: str | None = None
    well: str = ""
    layers: int = 0
    cost: float = 0.0
    settings: BlockingSettings | None = None
    outputs: tuple[Path, ...] = ()
    notes: tuple[str, ...] = ()
    cost_is_minimum: bool = False
    boundary_cost: float = 0.0

    def __repr__(self) -> str:
        found = self.error or f"{counted(self.layers, 'layer')} in {self.well}"
        return f"<Outcome of {self.file.name}: {found}>"


def block_files(
    files: Iterable[PathLike],
    folder: PathLike | None = None,
    settings_for: Callable[[Well], BlockingSettings] = default_settings,
    *,
    writers: Mapping[str, Writer] | None = None,
    read: Callable[[Path], Well] = read_well,
    executor: Executor | None = None,
    on_outcome: Callable[[Outcome], object] = lambda _outcome: None,
    control: Control | None = None,
    keep: Iterable[PathLike] = (),
) -> list[Outcome]:
    """Block many files at once, and write each one's results. A bad file or a dead worker stops no other.

    Parameters
    ----------
    files : iterable of str or path
        The wells' files.
    folder : str or path, optional
        Where results go, under each file's own name; it is made if need be. A name that would replace an
        input or another result gets a number. None writes nothing.
    settings_for : callable, optional
        Gives the `BlockingSettings` for a `Well`, as `Template.settings_for` does.
    writers : mapping of str to callable, optional
        The end of an output's name, and what writes it from a path and a `LayerModel`. None writes the layers
        as ".csv".
    read : callable, optional
        Gives the `Well` at a path.
    executor : concurrent.futures.Executor, optional
        Without one there is a process for each core: the callables must then be picklable, and a script must
        call this under `if __name__ == "__main__"`. Those processes also finish the work of a process pool
        that breaks.
    on_outcome : callable, optional
        Is given each `Outcome` as its file finishes.
    control : Control, optional
        Reports progress, and can stop the work.
    keep : iterable of str or path, optional
        Further files that no result may replace, such as the tops that `read` uses.

    Returns
    -------
    list of Outcome
        In the order of `files`.

    Raises
    ------
    OutputError
        If the folder cannot be made.

    Examples
    --------
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from pathlib import Path
    >>> rows = [f"{100 + row / 2},{(30 if row < 40 else 110) + row % 3}" for row in range(80)]
    >>> _ = Path("a.csv").write_text("\\n".join(["Depth (m),GR (gAPI)", *rows]))
    >>> with ThreadPoolExecutor() as threads:
    ...     good, bad = block_files(["a.csv", "missing.las"], "layers", executor=threads)
    >>> good.layers, good.outputs[0].as_posix(), bad.error is not None
    (2, 'layers/a.csv', True)
    """
    paths = [Path(file) for file in files]
    control = control or Control()
    inputs = protected_files() | {Path(each).absolute() for each in (*paths, *keep)}
    targets = _targets(paths, folder, {".csv": write_layers} if writers is None else writers, inputs)
    jobs = [
        partial(_block_file, path, read, settings_for, outputs, inputs, notes)
        for path, (outputs, notes) in zip(paths, targets, strict=True)
    ]
    outcomes: dict[int, Outcome] = {}
    with SeparateWorkers(min(len(paths), os.cpu_count() or 1)) as own, ExitStack() as stack:
        waiting: dict[Future[Outcome], tuple[int, Executor]] = {}

        def start(index: int, workers: Executor) -> None:
            try:
                future = workers.submit(jobs[index])
            except BrokenProcessPool:
                start(index, own)
            else:
                stack.callback(future.cancel)
                waiting[future] = index, workers

        for index in range(len(jobs)):
            start(index, executor or own)
        while waiting:
            control.progress(len(outcomes) / len(jobs))
            for future in wait(waiting, _POLL_SECONDS, FIRST_COMPLETED).done:
                index, workers = waiting.pop(future)
                if workers is not own and isinstance(future.exception(), BrokenProcessPool):
                    # A shared pool fails all its jobs, and cannot tell whose worker died.
                    start(index, own)
                else:
                    outcomes[index] = _outcome(future, paths[index])
                    on_outcome(outcomes[index])
    return [outcomes[index] for index in range(len(jobs))]


def _targets(
    paths: list[Path], folder: PathLike | None, writers: Mapping[str, Writer], inputs: Iterable[Path]
) -> list[tuple[dict[Path, Writer], list[str]]]:
    """Each file's outputs, with a note if they are numbered. None replaces an input or another output."""
    if folder is None:
        return [({}, []) for _ in paths]
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"Cannot make the folder {folder}: {error.strerror}.") from error
    taken = _names(inputs)
    targets = []
    for path in paths:
        for repeat in itertools.count(1):
            stem = path.stem if repeat == 1 else f"{path.stem}_{repeat}"
            outputs = {Path(folder, stem + ending): write for ending, write in writers.items()}
            names = _names(outputs)
            if not names & taken:
                break
        taken |= names
        renamed = f"Written as {', '.join(each.name for each in outputs)}, so as to replace no other file."
        targets.append((outputs, [renamed] if repeat > 1 else []))
    return targets


def _names(files: Iterable[Path]) -> set[object]:
    """All that tells these files from others, also on a disk that ignores letter case."""
    return {name for file in files for name in (file_identity(file), os.path.realpath(file).casefold())}


def _block_file(
    path: Path,
    read: Callable[[Path], Well],
    settings_for: Callable[[Well], BlockingSettings],
    outputs: Mapping[Path, Writer],
    inputs: Iterable[Path],
    remarks: Iterable[str],
) -> Outcome:
    try:
        with protecting(inputs):
            well = read(path)
            model = block_well(well, settings_for(well))
            with all_or_none():
                for output, write in outputs.items():
                    write(output, model)
    except LithostepError as error:
        return Outcome(path, error=str(error))
    used = replace(model.settings, sigma_scale=model.sigma_scale)
    notes = (*(str(note) for note in well.notes if note.severity == "warning"), *model.notes, *remarks)
    return Outcome(
        path,
        well=well.name,
        layers=len(model),
        cost=model.cost,
        cost_is_minimum=model.cost_is_minimum,
        boundary_cost=model.boundary_cost,
        settings=used,
        outputs=tuple(outputs),
        notes=notes,
    )


def _outcome(future: Future[Outcome], path: Path) -> Outcome:
    error = future.exception()
    if error is None:
        # Each worker sends back a copy of the rock model.
        outcome = future.result()
        return replace(outcome, settings=outcome.settings and with_model_held_once(outcome.settings))
    if isinstance(error, BrokenProcessPool):
        return Outcome(
            path, "The process that worked on it died: it crashed, was killed or ran out of memory."
        )
    return Outcome(path, f"Failed unexpectedly: {type(error).__name__}: {error}")
