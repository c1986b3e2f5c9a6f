"""The simulator as the kernel needs it: apply the inputs, settle, read the outputs, let time pass.

This uses cocotb's simulator callbacks, not its triggers. Every step is a race between a timer and the
design's own next event, for which `First` would start and cancel two tasks.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar

import cocotb
from cocotb import simulator

from .signals import Signal, parse_bits
from .wire import Status, Stop

T = TypeVar("T")
Simulating: TypeAlias = Generator[None, None, T]
"""Work that yields to the simulator, having arranged to be resumed."""

Change: TypeAlias = tuple[int, int]

_DEPOSIT = 0
_SECOND_PS = 10**12
_CONTROL_MODULE = "tsuvm_control"


class Design:
    """Times are in picoseconds, and ticks are the simulator's own unit."""

    def __init__(
        self,
        top: simulator.sim_obj,
        signals: list[Signal],
        waves_from: int | None,
        resume: Callable[[], None],
    ) -> None:
        self.signals = signals
        exponent = simulator.get_precision() + 12
        self.precision: int = 10 ** max(exponent, 0)
        self._ticks_per_ps: int = 10 ** max(-exponent, 0)
        self._resume = resume
        self._waves_from = waves_from
        self._control = cocotb.tops[_CONTROL_MODULE]._handle if _CONTROL_MODULE in cocotb.tops else None
        self._inputs = [(signal, _find(top, signal)) for signal in signals if signal.writable]
        self._outputs = [(signal, _find(top, signal)) for signal in signals if not signal.writable]
        self._applied: dict[Signal, Change] = {}
        self._last_read: dict[Signal, str] = {}
        self._settled = False
        self._timers: set[int] = set()
        self._target: int | None = None
        self._watching_time = False
        self._idle_ticks = 0

    def start(self) -> Simulating[None]:
        """Lets the design's processes reach their first wait, so that they see the first inputs' edges."""
        simulator.register_rwsynch_callback(self._resume)
        yield
        self._settled = True

    def evaluate(self, time: int) -> Simulating[dict[Signal, Change]]:
        """Gives the outputs that changed. They are not stored yet: an edge's tasks need the old values."""
        for signal, handle in self._inputs:
            value = signal.value, signal.unknown
            if self._applied.get(signal) != value:
                self._applied[signal] = value
                handle.set_signal_val_binstr(_DEPOSIT, signal.bits())
                self._settled = False
        if self._waves_from is not None and time >= self._waves_from:
            self._waves_from = None
            self._command("waves")
        # With nothing to do, GHDL would call back at a later time.
        if not self._settled:
            simulator.register_rwsynch_callback(self._resume)
            yield
            self._settled = True
        changes = {}
        for signal, handle in self._outputs:
            text = handle.get_signal_val_binstr()
            if self._last_read.get(signal) != text:
                self._last_read[signal] = text
                changes[signal] = parse_bits(text)
        return changes

    def advance(self, limit: int | None) -> Simulating[int | None]:
        """Goes to `limit` or the design's own next event, and gives that time; None if there is neither."""
        now = _ticks_now()
        if limit is None:
            # A simulator without events would exit, so a far timer stands in for "never".
            second = self._ticks(_SECOND_PS)
            target = (now // second + 2) * second
        else:
            target = self._ticks(limit) + self._idle_ticks
        self._target = target
        # Timers are left to run out, as Icarus keeps a cancelled one in its queue anyway.
        if target not in self._timers:
            self._timers.add(target)
            simulator.register_timed_callback(target - now, self._on_timer, target)
        if not self._watching_time:
            self._watching_time = True
            simulator.register_nextstep_callback(self._on_new_time)
        yield
        self._settled = False
        reached = _ticks_now()
        if limit is None and reached == target:
            self._idle_ticks += target - now
            return None
        return (reached - self._idle_ticks) * self.precision // self._ticks_per_ps

    def finish(self) -> None:
        if not self._command("finish"):
            simulator.stop_simulator()

    def _on_timer(self, ticks: int) -> None:
        self._timers.remove(ticks)
        if ticks == self._target:
            self._target = None
            self._resume()

    def _on_new_time(self) -> None:
        self._watching_time = False
        if self._target is not None and _ticks_now() < self._target:
            self._target = None
            self._resume()

    def _ticks(self, time: int) -> int:
        return time * self._ticks_per_ps // self.precision

    def _command(self, name: str) -> bool:
        """Sets a variable of the module that ../icarus.ts adds, if there is one."""
        variable = self._control and self._control.get_handle_by_name(name)
        if variable:
            variable.set_signal_val_binstr(_DEPOSIT, "1")
            self._settled = False
        return bool(variable)


def _ticks_now() -> int:
    high, low = simulator.get_sim_time()
    return high << 32 | low


def _find(top: simulator.sim_obj, signal: Signal) -> simulator.sim_obj:
    handle = top.get_handle_by_name(signal.name) or top.get_handle_by_name(f"\\{signal.name} ")
    if not handle:
        raise Stop(Status.REJECTED, f"the simulator does not show the signal {signal.name} to cocotb")
    return handle
