"""Calling pdfium once for each of many characters or objects, with the loop in C.

The wrappers of pypdfium2 convert their arguments and release the interpreter lock on every call, which costs
several times the call itself. Functions made here convert nothing: every argument must be a `Handle`, a ctypes
reference or a small int, never a bare address. The scratch memory is shared, and safe under the lock of an open PDF.
"""

import ctypes
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice, repeat
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium_c
from numpy.typing import DTypeLike, NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indexes = NDArray[np.intp]
_BATCH, _WIDEST_ROW = 2048, 32
_SCRATCH = (ctypes.c_double * (_BATCH * _WIDEST_ROW // 8))()


class Handle(ctypes.c_void_p):
    """A pointer that ctypes hands back as it is, ready to be passed on."""


def function(name: str, result: Any = ctypes.c_int) -> Any:
    """The pdfium function called `name`, which returns the ctypes type `result`."""
    call = ctypes.PYFUNCTYPE(result)(ctypes.cast(getattr(pdfium_c, name), ctypes.c_void_p).value or 0)
    del call.argtypes
    return call


def handle_of(wrapper: Any) -> Any:
    """A pypdfium2 page or text page in the form that is quickest to pass."""
    return ctypes.byref(wrapper.raw.contents)


@cache
def _references(offset: int, step: int) -> list[Any]:
    return [ctypes.byref(_SCRATCH, offset + row * step) for row in range(_BATCH)]


@cache
def _scratch_rows(dtype: np.dtype[Any], width: int, struct: bool) -> tuple[NDArray[Any], list[list[Any]]]:
    """The scratch memory as rows, and for each column that is written to, a pointer into every row."""
    rows = np.frombuffer(memoryview(_SCRATCH), dtype, _BATCH * width).reshape(_BATCH, width)
    return rows, [_references(k * dtype.itemsize, width * dtype.itemsize) for k in range(1 if struct else width)]


def fill(call: Any, count: int, width: int, dtype: DTypeLike, *inputs: Iterable[Any], struct: bool = False) -> Any:
    """`count` rows of `width` numbers that `call` writes through pointers: one for each, or one to a `struct`."""
    out = np.empty((count, width), dtype, order="F")  # By columns, along which numpy works far sooner on narrow rows.
    scratch, pointers = _scratch_rows(out.dtype, width, struct)
    first, *others = map(iter, inputs)
    for start in range(0, count, _BATCH):
        size = min(_BATCH, count - start)
        scratch[:size] = 0
        list(map(call, islice(first, size), *others, *pointers))
        out[start : start + size] = scratch[:size]
    return out


def each(call: Any, handle: Any, indexes: Sequence[int]) -> list[Any]:
    """`call(handle, index)` for every index."""
    return list(map(call, repeat(handle), indexes))


def addresses(handles: Sequence[Handle]) -> NDArray[np.uintp]:
    """The handles as numbers, by which they can be compared and looked up."""
    return np.frombuffer(b"".join(handles), np.uintp)
