"""What the design prints, taken from the simulator's standard output, and what that says of how it ended."""

from __future__ import annotations

import ctypes
import fcntl
import os
import re

from .wire import Status, Stop

_STDOUT = 1
_STEP_BYTES = 64 << 20
_LONGEST_WRITE = 1 << 16
# Linux's own numbers, which not every build of Python has.
_MFD_ALLOW_SEALING, _F_ADD_SEALS, _F_SEAL_GROW = 2, 1033, 4
# ../icarus.ts has each $finish and $stop print this first.
_MARK = re.compile(r"<tsuvm (\$(finish|stop) at .*)>\n")
_FAULT = re.compile(
    r"((?:ERROR|FATAL): .*:\d+: .*)\n(?:.*\n)*?\s+Time: \d+ +Scope: "  # Icarus, perhaps after a $write
    r"|^(.*:@\w+:\((?:assertion|report|psl assertion) (?:error|failure)\):.*)"  # GHDL
    r"|^\S*:error: (.*)"
    r"|^(?:\S*:info: )?(simulation stopped @.*)",
    re.MULTILINE,
)
_VHDL_FINISH = re.compile(r"^simulation finished @", re.MULTILINE)
_CHATTER = re.compile(r"^FST info: .*\n", re.MULTILINE)


class Printed:
    def __init__(self) -> None:
        self._libc = ctypes.CDLL(None)
        # A pipe would block the simulator, and a file that can grow would let an endless loop fill the disk.
        buffer = self._libc.memfd_create(b"printed", _MFD_ALLOW_SEALING)
        os.ftruncate(buffer, _STEP_BYTES)
        fcntl.fcntl(buffer, _F_ADD_SEALS, _F_SEAL_GROW)
        self.flush()
        os.dup2(buffer, _STDOUT)

    def flush(self) -> None:
        """Empties the simulator's buffers, those of the design's own files too."""
        self._libc.fflush(None)

    def take(self) -> str:
        """The text since the last call."""
        self.flush()
        end = os.lseek(_STDOUT, 0, os.SEEK_CUR)
        if end == 0:
            return ""
        os.lseek(_STDOUT, 0, os.SEEK_SET)
        if end > _STEP_BYTES - _LONGEST_WRITE:
            raise Stop(Status.FAULT, "it printed 64 MiB without time passing")
        return os.pread(_STDOUT, end, 0).decode(errors="replace")


def for_the_log(text: str) -> str:
    return _CHATTER.sub("", _MARK.sub("", text))


def ending_in(text: str) -> tuple[Status, str] | None:
    if fault := _FAULT.search(text):
        return Status.FAULT, next(filter(None, fault.groups())).strip()
    if mark := _MARK.search(text):
        return Status.FINISHED if mark[2] == "finish" else Status.FAULT, mark[1]
    return (Status.FINISHED, "std.env.finish") if _VHDL_FINISH.search(text) else None
