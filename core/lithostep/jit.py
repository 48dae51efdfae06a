"""Compiling kernels with numba. Import kernel modules inside functions: numba is slow to load."""

import pickle
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps
from numba.extending import is_jitted

from lithostep import stand_ins
from lithostep.version import __version__

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use: serial, free of the GIL, and cached on disk wherever that is possible."""
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    # numba raises a RuntimeError if it finds no folder to write in.
    with suppress(RuntimeError, OSError), _own_cache_folder():
        compiled.enable_caching()
        # This reaches into numba. A version that is built otherwise keeps its own, unchecked cache.
        with suppress(AttributeError, TypeError):
            compiled._cache = _DispensableCache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A helper that is compiled into the kernels that call it. Keep it in their file: the cache
    notices changes to that file only."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def is_put_off(compiled: Any, *, search: bool = False) -> bool:
    """Whether a stand-in should do a kernel's work, because calling the kernel would compile it.

    Ask with `search` once for each search for layers: only so many are made without compiling.
    """
    if not is_jitted(compiled):
        return True
    if compiled.overloads:
        return False
    cache = getattr(compiled, "_cache", None)
    if not isinstance(cache, _DispensableCache):
        return stand_ins.patience.lasts(None, search)
    return not cache.is_filled() and stand_ins.patience.lasts(Path(cache.cache_path), search)


def with_stand_in(stand_in: Callable[..., Any]) -> Callable[[Function], Function]:
    """Give a kernel a function that has the same result, or None if it declines, to serve while the kernel
    `is_put_off`. Other kernels can then no longer call it."""

    def decorate(compiled: Function) -> Function:
        @wraps(compiled, updated=())
        def either(*arguments: Any) -> Any:
            result = stand_in(*arguments) if is_put_off(compiled) else None
            return compiled(*arguments) if result is None else result

        return cast(Function, either)

    return decorate


class _DispensableCache(FunctionCache):
    """What `cache=True` gives, but an entry that cannot be loaded is compiled and saved again, and one that
    cannot be saved is done without."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: Any = _CheckedFiles(self._cache_file, self._impl.locator.get_source_stamp())

    def is_filled(self) -> bool:
        """Whether the index lists code for this source and this numba."""
        with suppress(Exception):
            return bool(self._cache_file.files._load_index())
        return False

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):  # Unpickling a damaged file can raise anything.
            return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


class _CheckedFiles:
    """numba's index and data files, with each entry checked before use. Damaged machine code would crash or
    miscalculate, and after a failed write the index can point at the code of another signature or version."""

    def __init__(self, files: Any, source_stamp: object) -> None:
        self.files, self._source_stamp = files, source_stamp
        self.flush = files.flush

    def load(self, key: object) -> Any:
        checksum, packed = self.files.load(key) or (None, b"")
        if checksum != zlib.crc32(packed):
            return None
        made_for, data = pickle.loads(packed)
        return data if made_for == (key, self._source_stamp, numba.__version__) else None

    def save(self, key: object, data: object) -> None:
        packed = dumps(((key, self._source_stamp, numba.__version__), data))
        entry = zlib.crc32(packed), packed
        try:
            self.files.save(key, entry)
        except Exception:  # Saving starts by reading the index, which may be what is damaged.
            self.flush()
            self.files.save(key, entry)


@contextmanager
def _own_cache_folder() -> Iterator[None]:
    """numba fixes a function's cache folder when it is decorated. Ours is named for just that moment, so
    that the functions of a program which imports Lithostep are cached where they would have been."""
    chosen_by_host = numba.config.CACHE_DIR
    own = platformdirs.user_cache_path("lithostep") / f"kernels-{__version__}"
    if getattr(sys, "frozen", False):
        # numba stamps a frozen program's kernels with its executable: two would throw out each other's.
        own /= Path(sys.executable).stem
    numba.config.CACHE_DIR = chosen_by_host or str(own)
    try:
        yield
    finally:
        numba.config.CACHE_DIR = chosen_by_host
