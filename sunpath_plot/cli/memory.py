"""Hints to Linux and glibc, which spare a short run most of its page faults. They change no result."""

import sys
from contextlib import suppress

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
_BLOCK_BYTES, _BLOCKS = 15 << 20, 3


def tune_for_arrays() -> None:
    if sys.platform == "linux":
        import ctypes
        import mmap

        with suppress(OSError, AttributeError):
            libc = ctypes.CDLL(None)
            # Else each large array goes back to the system, and fetching the next outlasts filling it.
            libc.mallopt(_TRIM_THRESHOLD, 64 << 20)
            libc.mallopt(_MMAP_THRESHOLD, 16 << 20)
            # numpy asks for huge pages only from 4 MB, and a year's arrays are 1 MB each.
            libc.malloc.restype = ctypes.c_void_p
            blocks = [libc.malloc(_BLOCK_BYTES) for _ in range(_BLOCKS)]
            for block in filter(None, blocks):
                page = ctypes.c_void_p(block - block % mmap.PAGESIZE)
                libc.madvise(page, ctypes.c_size_t(_BLOCK_BYTES), getattr(mmap, "MADV_HUGEPAGE", 0))
                libc.free(ctypes.c_void_p(block))
