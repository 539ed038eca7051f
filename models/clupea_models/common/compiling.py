"""Compiling with numba. It is slow to load, so import a module that uses this only when a run needs it."""

import inspect
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Compiled code allocates nothing, so it can do without counting references to arrays (`_nrt`), which would
# cost more than the arithmetic.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "_nrt": False}


def compiled(function: Function) -> Function:
    """Compiled into the kernel that calls it; from Python it stays an ordinary function."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """A compiled function that Python calls. It is kept on disk where a folder for that can be written."""
    # numba's cache sees changes to the kernel's own file only, but names its files after the function.
    sources = sorted(Path(inspect.getfile(function)).parent.glob("*.py"))
    checksum = zlib.crc32(b"".join(path.read_bytes() for path in (*sources, Path(__file__))))
    function.__qualname__ += f"_{checksum:08x}"
    try:
        return cast(Function, njit(function, cache=True, nogil=True, **_OPTIONS))
    except RuntimeError:
        return cast(Function, njit(function, nogil=True, **_OPTIONS))
