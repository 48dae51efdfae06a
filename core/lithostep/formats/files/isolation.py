"""Running native code in a process of its own, so that a damaged file can neither crash nor hang ours."""

import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from lithostep.control import Control
from lithostep.errors import InputError
from lithostep.formats.files.held import open_to_read, scratch_folder

Result = TypeVar("Result")
FLAG = "--isolated-reader"
"""A frozen application that is started with this and a folder must call `serve(folder)`."""
_CANNOT_ANSWER = 74
"""The child's exit status when it cannot write its answer."""
_KILLED = -9


def isolated(
    work: Callable[..., Result], arguments: tuple[Any, ...], seconds: float, control: Control
) -> Result:
    """`work(*arguments)`, done by a child that is stopped on cancelling or after `seconds`."""
    try:
        with scratch_folder() as folder:
            Path(folder, "request").write_bytes(pickle.dumps((work, arguments)))
            status = _run_child(str(folder), seconds, control)
            if status or not Path(folder, "answer").exists():
                raise _failure(status)
            with open_to_read(folder / "answer") as file:
                answer = pickle.load(file)
    except OSError as error:
        raise _no_room(f" ({error.strerror or error})") from error
    if isinstance(answer, InputError):
        raise answer
    return answer


def _run_child(folder: str, seconds: float, control: Control) -> int:
    # Not multiprocessing: its children run the user's script again unless that has a main guard.
    frozen = getattr(sys, "frozen", False)
    start = [FLAG] if frozen else ["-P", "-c", f"import sys, {__name__} as child; child.serve(sys.argv[1])"]
    try:
        child = subprocess.Popen(
            [sys.executable, *start, folder],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise InputError(f"Its reader could not be started: {error.strerror or error}.") from error
    with child:
        try:
            _wait(child, seconds, control)
        finally:
            child.kill()
    return child.returncode


def _failure(status: int) -> InputError:
    if status == _CANNOT_ANSWER:
        return _no_room()
    if status == _KILLED:
        return InputError("Its reader was killed, as the system does when memory runs out.")
    return InputError(f"Its reader crashed (status {status}); the file is probably damaged.")


def _no_room(detail: str = "") -> InputError:
    folder = f" {tempfile.tempdir}" if tempfile.tempdir else ""
    return InputError(
        f"Its reader needs the temporary folder{folder}, which is full or cannot be written{detail}. "
        "Make room there, or name another folder in TMPDIR."
    )


def _wait(child: "subprocess.Popen[bytes]", seconds: float, control: Control) -> None:
    deadline = time.monotonic() + seconds
    while child.poll() is None:
        control.check()
        if time.monotonic() > deadline:
            raise InputError(
                f"Its reader had not finished after {seconds:.0f} s; the file is probably damaged."
            )
        with suppress(subprocess.TimeoutExpired):
            child.wait(0.05)


def serve(folder: str) -> None:
    """The child's side."""
    work, arguments = pickle.loads(Path(folder, "request").read_bytes())
    try:
        answer = work(*arguments)
    except InputError as error:
        answer = error
    except MemoryError:
        answer = InputError("There is not enough memory to read it.")
    except Exception as error:  # dlisio raises many kinds for a damaged file
        # Only the system's own errors carry a number.
        verdict = "It cannot be read" if getattr(error, "errno", None) else "It is damaged"
        answer = InputError(f"{verdict}: {' '.join(str(error).split())[:300] or type(error).__name__}")
    try:
        with Path(folder, "answer").open("wb") as file:
            pickle.dump(answer, file, pickle.HIGHEST_PROTOCOL)
    except OSError:
        sys.exit(_CANNOT_ANSWER)
