"""What the design prints, taken from the simulator's standard output, and what that says of how it ended."""

from __future__ import annotations

import ctypes
import os
import re
import tempfile

from .wire import Status

_STDOUT = 1
# ../icarus.ts has each $finish and $stop print this first.
_MARK = re.compile(r"<tsuvm (\$(finish|stop) at .*)>\n")
_FAULT = re.compile(
    r"^((?:ERROR|FATAL): .*:\d+: .*)\n(?:.*\n)*?\s+Time: \d+ +Scope: "  # Icarus
    r"|^(.*:@\w+:\((?:assertion|report|psl assertion) (?:error|failure)\):.*)"  # GHDL
    r"|^\S*:error: (.*)"
    r"|^(simulation stopped @.*)",
    re.MULTILINE,
)
_VHDL_FINISH = re.compile(r"^simulation finished @", re.MULTILINE)
_CHATTER = re.compile(r"^FST info: .*\n", re.MULTILINE)


class Printed:
    def __init__(self) -> None:
        self._libc = ctypes.CDLL(None)
        self._file = tempfile.TemporaryFile()
        self._taken = 0
        self.flush()
        os.dup2(self._file.fileno(), _STDOUT)

    def flush(self) -> None:
        """Empties the simulator's buffers, those of the design's own files too."""
        self._libc.fflush(None)

    def take(self) -> str:
        """The text since the last call."""
        self.flush()
        end = os.lseek(_STDOUT, 0, os.SEEK_CUR)
        if end == self._taken:
            return ""
        data = os.pread(_STDOUT, end - self._taken, self._taken)
        self._taken = end
        return data.decode(errors="replace")


def for_the_log(text: str) -> str:
    return _CHATTER.sub("", _MARK.sub("", text))


def ending_in(text: str) -> tuple[Status, str] | None:
    if fault := _FAULT.search(text):
        return Status.FAULT, next(filter(None, fault.groups())).strip()
    if mark := _MARK.search(text):
        return Status.FINISHED if mark[2] == "finish" else Status.FAULT, mark[1]
    return (Status.FINISHED, "std.env.finish") if _VHDL_FINISH.search(text) else None
