"""Files that another program holds. Windows will not replace or delete those, and may not open them.

A virus scanner, an indexer or a sync client lets go within moments; Excel only when the file is closed.
"""

import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

Result = TypeVar("Result")
ON_WINDOWS = sys.platform == "win32"
WRITING_SECONDS = 3
OTHER_SECONDS = 1
"""For reading and clearing up, which may meet many such files in a row."""
_FIRST_PAUSE_SECONDS = 0.02
_DENIED, _SHARING_VIOLATION, _LOCK_VIOLATION = 5, 32, 33


def may_be_held(error: BaseException) -> bool:
    """Whether this is how Windows refuses a file that is open elsewhere."""
    if code := getattr(error, "winerror", None):
        return code in (_DENIED, _SHARING_VIOLATION, _LOCK_VIOLATION)
    # `open` goes through the C library, which reports all three as EACCES and drops the code.
    return ON_WINDOWS and isinstance(error, PermissionError)


def patiently(action: Callable[[], Result], seconds: float = WRITING_SECONDS) -> Result:
    """`action()`, tried again after doubling pauses of `seconds` in all while its file seems to be held."""
    pause = _FIRST_PAUSE_SECONDS
    while True:
        try:
            return action()
        except OSError as error:
            if seconds <= 0 or not may_be_held(error):
                raise
        time.sleep(min(pause, seconds))
        seconds -= pause
        pause *= 2


def cause(error: BaseException) -> str:
    """Why a file could not be used, as the end of a sentence without its full stop."""
    if not may_be_held(error):
        return str(getattr(error, "strerror", None) or error)
    certain = getattr(error, "winerror", None) in (_SHARING_VIOLATION, _LOCK_VIOLATION)
    state = "it is open" if certain else "access is denied. It is probably open"
    return (
        f"{state} in another program, such as Excel, a PDF viewer or a sync client. "
        f"Close it there{'' if certain else ', or check your permissions,'} and try again"
    )


def open_to_read(path: Path) -> BinaryIO:
    return patiently(lambda: path.open("rb"), OTHER_SECONDS)


def remove(path: Path | str) -> None:
    """Delete a file, or a folder with all in it. What cannot be deleted is left, and is no error."""
    target = Path(path)
    with suppress(OSError):
        patiently(lambda: shutil.rmtree(target) if target.is_dir() else target.unlink(), OTHER_SECONDS)
        return
    shutil.rmtree(target, ignore_errors=True)


@contextmanager
def scratch_folder(within: Path | None = None) -> Iterator[Path]:
    """A temporary folder. Work that was done in it does not fail because it cannot be cleared away."""
    folder = Path(tempfile.mkdtemp(prefix="lithostep-", dir=within))
    try:
        yield folder
    finally:
        remove(folder)
