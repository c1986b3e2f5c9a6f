"""Owns time and clocks, and runs the design alone until the testbench is needed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from .design import Design, Simulating
from .feed import Feed
from .printed import Printed, ending_in, for_the_log
from .signals import Condition, Signal, sample
from .tap import Tap
from .wire import Event, Status, Stop, event_head, text_words, wide

# As in the C++ kernel: the pauses decide when a task that a listener wakes runs, and so a run's digest.
_SHORTEST_STRETCH = 256
_LONGEST_STRETCH = 16384
_SETTLE_LIMIT = 1000


@dataclass
class EdgeWait:
    edges_left: int
    when: Condition


@dataclass
class Edge:
    """Everything that happens on one edge of one signal."""

    count: int = 0
    taps: list[Tap] = field(default_factory=list)
    feeds: list[Feed] = field(default_factory=list)
    waits: dict[int, EdgeWait] = field(default_factory=dict)

    @property
    def used(self) -> bool:
        return bool(self.taps or self.feeds or self.waits)


class Clock:
    """A one-bit signal whose edges matter: a clock of the kernel's, or one that it only watches."""

    def __init__(self, signal: Signal) -> None:
        self.signal = signal
        self.level = 0
        self.next_toggle: int | None = None
        self.durations = (0, 0)  # By level.
        self.edges = (Edge(), Edge())  # By the level that the edge leads to.

    @property
    def watched(self) -> bool:
        return self.next_toggle is None and (self.edges[0].used or self.edges[1].used)


class Kernel:
    def __init__(self, design: Design, printed: Printed) -> None:
        self.design = design
        self.time = 0
        self.status = Status.OK
        self.message = ""
        self.events: list[int] = []
        self.inputs_changed = True
        self.clocks: dict[Signal, Clock] = {}
        self.feeds: list[Feed] = []
        self.timers: dict[int, int] = {}
        self.level_waits: dict[int, Callable[[], bool]] = {}
        self.feed_waits: dict[int, Callable[[], bool]] = {}
        self._printed = printed
        self._steps = 0
        self._next_pause = 0
        self._watching = False
        self._woken: list[int] = []
        self._shown: list[int] | None = None  # All signals as the woken tasks will read them.

    def end(self, status: Status, message: str) -> None:
        if self.status in (Status.OK, Status.STALLED) or status == Status.REJECTED:
            self.status = status
            self.message = message

    def take_text(self) -> None:
        if text := self._printed.take():
            self.events += (*event_head(Event.TEXT, 0, self.time), *text_words(for_the_log(text)))
            if ending := ending_in(text):
                self.end(*ending)

    def cancel(self, wait: int) -> None:
        for waits in (self.timers, self.level_waits, self.feed_waits):
            waits.pop(wait, None)
        for clock in self.clocks.values():
            for edge in clock.edges:
                edge.waits.pop(wait, None)

    def take_reply(self) -> list[int]:
        cycles = max((clock.edges[1].count for clock in self.clocks.values()), default=0)
        shown = sample(self.design.signals) if self._shown is None else self._shown
        reply = [self.status, *wide(self.time), *wide(cycles), len(self.events), *self.events]
        reply += (len(self._woken), *sorted(self._woken), len(self.feeds))
        for feed in self.feeds:
            reply += wide(feed.completed)
        reply += (len(shown), *shown, *text_words(self.message))
        self.events.clear()
        self._woken.clear()
        self._shown = None
        if self.status == Status.STALLED:
            self.status = Status.OK
        return reply

    def run(self) -> Simulating[None]:
        self._watching = any(clock.watched for clock in self.clocks.values())
        self._wake(self.feed_waits)
        yield from self._settle()
        if self._steps == self._next_pause:
            self._next_pause += min(max(self._steps // 8, _SHORTEST_STRETCH), _LONGEST_STRETCH)
        while not self._woken and self.status == Status.OK and self._steps < self._next_pause:
            times = [clock.next_toggle for clock in self.clocks.values() if clock.next_toggle is not None]
            time = yield from self.design.advance(min([*times, *self.timers.values()], default=None))
            if time is None:
                return self.end(Status.STALLED, "")
            yield from self._step(time)

    def _step(self, time: int) -> Simulating[None]:
        self.time = time
        self._steps += 1
        toggling = [clock for clock in self.clocks.values() if clock.next_toggle == time]
        for clock in toggling:
            clock.level ^= 1
            clock.signal.write(clock.level)
            clock.next_toggle = time + clock.durations[clock.level]
        # Nothing is evaluated yet, so all but the clocks still have their values from before the edge.
        for clock in toggling:
            self._on_edge(clock.edges[clock.level])
        for wait in [wait for wait, end in self.timers.items() if end == time]:
            del self.timers[wait]
            self._woken.append(wait)
        self._show_values_if_woken()
        yield from self._evaluate()
        # Tasks woken by the edge write first; their writes and the feeds' then settle together.
        if not self._woken:
            yield from self._settle()

    def _evaluate(self) -> Simulating[None]:
        self.inputs_changed = False
        changes = yield from self.design.evaluate(self.time)
        self.take_text()
        if self._watching:
            for signal, clock in self.clocks.items():
                level, unknown = changes.get(signal, (signal.value, signal.unknown))
                if clock.watched and not unknown and level != clock.level:
                    clock.level = level
                    signal.write(level)
                    self._on_edge(clock.edges[level])
            self._show_values_if_woken()
        for signal, (value, unknown) in changes.items():
            signal.value = value
            signal.unknown = unknown

    def _settle(self) -> Simulating[None]:
        for _ in range(_SETTLE_LIMIT):
            if self._woken:
                return
            for feed in self.feeds:
                self.inputs_changed |= feed.drive()
            if not self.inputs_changed:
                return self._wake(self.level_waits)
            yield from self._evaluate()
            if not self._watching:
                return self._wake(self.level_waits)
        raise Stop(Status.FAULT, "a feed and its clock keep changing each other without time passing")

    def _on_edge(self, edge: Edge) -> None:
        edge.count += 1
        for tap in edge.taps:
            tap.on_edge(self.time, edge.count, self.events)
        for feed in edge.feeds:
            feed.on_edge(self.time)
        if edge.feeds:
            self._wake(self.feed_waits)
        for number, wait in list(edge.waits.items()):
            wait.edges_left -= wait.when.decide("a wait for an edge")
            if wait.edges_left == 0:
                del edge.waits[number]
                self._woken.append(number)

    def _wake(self, waits: dict[int, Callable[[], bool]]) -> None:
        for wait in [wait for wait, ended in waits.items() if ended()]:
            del waits[wait]
            self._woken.append(wait)

    def _show_values_if_woken(self) -> None:
        if self._woken and self._shown is None:
            self._shown = sample(self.design.signals)
