"""Compiling kernels with numba. Import kernel modules inside functions: numba is slow to load."""

import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import platformdirs

from lithostep.version import __version__

Function = TypeVar("Function", bound=Callable[..., Any])

if not os.environ.get("NUMBA_CACHE_DIR"):
    # numba re-reads its environment before each compilation, so its config alone would not hold.
    os.environ["NUMBA_CACHE_DIR"] = str(platformdirs.user_cache_path("lithostep") / f"kernels-{__version__}")
    numba.core.config.reload_config()


def kernel(function: Function) -> Function:
    """Compile on first use: serial, free of the GIL, and cached on disk wherever that is possible."""
    try:
        return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy")(function))
    except RuntimeError:
        return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """A helper that is compiled into the kernels that call it. Keep it in their file: the cache
    notices changes to that file only."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))
