"""Prints, as JSON, what a simulator needs to know to load this Python and its cocotb."""

import json
import sys
from importlib.metadata import version


def main() -> None:
    if sys.hexversion < 0x030A_0000:
        sys.exit(f"it is Python {sys.version.split()[0]}, and must be 3.10 or later")
    try:
        import find_libpython
        import zmq  # noqa: F401
        from cocotb_tools import config
    except ImportError as error:
        sys.exit(f"{error}; it needs cocotb 2.1 and pyzmq")
    if not version("cocotb").startswith("2.") or not hasattr(config, "pygpi_entry_point"):
        sys.exit(f"it has cocotb {version('cocotb')}, and needs 2.1 or a later 2.x")
    library = find_libpython.find_libpython()
    if library is None:
        sys.exit("it has no shared library for a simulator to load; on Debian, install libpython3-dev")
    host = {
        "python": sys.executable,
        "gpiUsers": f"{library};{config.pygpi_entry_point()}",
        "vpi": {name: config.lib_entry("vpi", name) for name in ("icarus", "ghdl")},
    }
    print(json.dumps(host))


if __name__ == "__main__":
    main()
