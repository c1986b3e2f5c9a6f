"""Starts cocotb as usual, but with no garbage collection during its imports, most of a short run."""

import gc
import os

from pygpi.entry import load_entry


def start() -> None:
    del os.environ["PYGPI_USERS"]
    gc.disable()
    load_entry()
    gc.freeze()
    gc.enable()
