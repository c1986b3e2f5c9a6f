"""Decodes and validates a request's operations, and applies them to the kernel."""

from __future__ import annotations

from collections.abc import Callable

from .design import Simulating
from .feed import Feed, FeedPorts
from .kernel import Clock, Edge, EdgeWait, Kernel
from .memory import MEMORY_WORDS, Memory
from .signals import Condition, Signal, Term
from .tap import Tap
from .wire import NONE, PROTOCOL, BadRequest, Event, Reader, Status, Stop, event_head

_LIST_LIMIT = 4096
_MEMORY_ACCESS_LIMIT = 1 << 22
_RUN = 19


class Operations:
    def __init__(self, kernel: Kernel) -> None:
        self.finished = False
        self._kernel = kernel
        self._signals = kernel.design.signals
        self._memories: dict[int, Memory] = {}
        self._tap_count = 0
        self._by_code: dict[int, Callable[[Reader], None]] = {
            1: self._write,
            2: self._start_clock,
            3: self._stop_clock,
            4: self._wait_time,
            5: self._wait_edges,
            6: self._wait_level,
            7: self._wait_change,
            8: self._wait_settled,
            9: self._wait_feed,
            10: lambda request: kernel.cancel(request.word()),
            11: self._add_tap,
            12: self._add_feed,
            13: lambda request: self._feed(request).push(request, kernel.time),
            14: lambda request: self._feed(request).clear(kernel.time),
            15: self._add_memory,
            16: self._write_memory,
            17: self._read_memory,
            18: self._forbid_memory,
            20: self._finish,
            64: lambda request: self._write(request, four_states=True),
            65: lambda request: self._wait_change(request, four_states=True),
        }

    def apply(self, message: bytes) -> Simulating[None]:
        try:
            request = Reader(message)
            if request.word() != PROTOCOL:
                raise BadRequest("the request is of another protocol version")
            while not request.empty:
                if self.finished:
                    raise BadRequest("the simulation has finished")
                code = request.word()
                if code in self._by_code:
                    self._by_code[code](request)
                elif code != _RUN:
                    raise BadRequest(f"operation {code} is unknown")
                elif not request.empty:
                    raise BadRequest("run must be a request's last operation")
                elif self._kernel.status == Status.OK:
                    yield from self._kernel.run()
        except Stop as stop:
            self._kernel.end(stop.status, str(stop))

    def _write(self, request: Reader, four_states: bool = False) -> None:
        signal = self._input(request)
        value = signal.read_value(request, "a written value")
        unknown = signal.read_value(request, "a written value") if four_states else 0
        self._kernel.inputs_changed |= signal.write(value, unknown)

    def _start_clock(self, request: Reader) -> None:
        clock = self._clock(request)
        if not clock.signal.writable:
            raise BadRequest("a clock must be an input")
        clock.durations = (
            self._duration(request, "a clock's low time"),
            self._duration(request, "a clock's high time"),
        )
        clock.next_toggle = self._kernel.time + self._duration(request, "a clock's delay")
        clock.level = clock.signal.value

    def _stop_clock(self, request: Reader) -> None:
        self._clock(request).next_toggle = None

    def _wait_time(self, request: Reader) -> None:
        wait = request.word()
        self._kernel.timers[wait] = self._kernel.time + self._duration(request, "a timer")

    def _wait_edges(self, request: Reader) -> None:
        wait, edge, count = request.word(), self._edge(request), request.wide()
        if count == 0:
            raise BadRequest("a wait for edges needs at least one")
        edge.waits[wait] = EdgeWait(count, self._condition(request, True))

    def _wait_level(self, request: Reader) -> None:
        wait, when = request.word(), self._condition(request, True)
        self._kernel.level_waits[wait] = lambda: when.test() is True

    def _wait_change(self, request: Reader, four_states: bool = False) -> None:
        wait, signal = request.word(), self._signal(request)
        before = request.number(signal.words), request.number(signal.words) if four_states else 0
        self._kernel.level_waits[wait] = lambda: (signal.value, signal.unknown) != before

    def _wait_settled(self, request: Reader) -> None:
        self._kernel.level_waits[request.word()] = lambda: True

    def _wait_feed(self, request: Reader) -> None:
        wait, feed, completed = request.word(), self._feed(request), request.wide()
        self._kernel.feed_waits[wait] = lambda: feed.completed >= completed

    def _add_tap(self, request: Reader) -> None:
        edge, changes_only, and_next = self._edge(request), request.flag(), request.flag()
        when, signals = self._condition(request, True), self._list(request, self._signal)
        if self._tap_count == _LIST_LIMIT:
            raise BadRequest("too many taps")
        edge.taps.append(Tap(self._tap_count, changes_only, and_next, when, signals))
        self._tap_count += 1

    def _add_feed(self, request: Reader) -> None:
        edge = self._edge(request)
        ports = FeedPorts(
            valid=self._optional_bit(request),
            frame=self._optional_bit(request),
            ready=self._condition(request, True),
            retry=self._condition(request, False),
            abort=self._condition(request, False),
            reset=self._condition(request, False),
            retry_idle=request.word(),
            retry_limit=request.word(),
            drive=self._list(request, self._input),
            capture=self._list(request, self._signal),
        )
        feeds = self._kernel.feeds
        if len(feeds) == _LIST_LIMIT:
            raise BadRequest("too many feeds")
        feeds.append(Feed(len(feeds), ports, self._kernel.events))
        edge.feeds.append(feeds[-1])

    def _add_memory(self, request: Reader) -> None:
        number, memory = request.below(_LIST_LIMIT, "memory"), Memory(request.word(), request.flag())
        if self._memories.setdefault(number, memory) is not memory:
            raise BadRequest("the memory exists already")

    def _write_memory(self, request: Reader) -> None:
        number, indices = self._memory_range(request, _MEMORY_ACCESS_LIMIT)
        byte_mask = request.below(16, "byte mask")
        for index, word in zip(indices, request.take(len(indices)), strict=True):
            self._memories[number].write(index, word, byte_mask)

    def _read_memory(self, request: Reader) -> None:
        number, indices = self._memory_range(request, _MEMORY_ACCESS_LIMIT)
        head = event_head(Event.MEMORY_WORDS, number, self._kernel.time)
        self._kernel.events += (*head, len(indices), *map(self._memories[number].read, indices))

    def _forbid_memory(self, request: Reader) -> None:
        """Only the design would notice a forbidden range, and here it cannot reach a memory."""
        self._memory_range(request, MEMORY_WORDS)
        request.flag()

    def _finish(self, _: Reader) -> None:
        self.finished = True

    def _memory_range(self, request: Reader, limit: int) -> tuple[int, range]:
        number = request.below(_LIST_LIMIT, "memory")
        if number not in self._memories:
            raise BadRequest("the memory does not exist")
        first = request.below(MEMORY_WORDS, "word address")
        count = request.below(MEMORY_WORDS - first + 1, "word count")
        if count > limit:
            raise BadRequest("a memory access is longer than 16 MiB")
        return number, range(first, first + count)

    def _signal(self, request: Reader) -> Signal:
        return self._signals[request.below(len(self._signals), "signal")]

    def _input(self, request: Reader) -> Signal:
        return _as_input(self._signal(request))

    def _optional_bit(self, request: Reader) -> Signal | None:
        number = request.word()
        if number == NONE:
            return None
        if number >= len(self._signals):
            raise BadRequest(f"signal {number} is out of range")
        signal = _as_input(self._signals[number])
        if signal.width != 1:
            raise BadRequest("a feed's valid and frame are one bit wide")
        return signal

    def _list(self, request: Reader, read: Callable[[Reader], Signal]) -> list[Signal]:
        return [read(request) for _ in range(request.below(_LIST_LIMIT + 1, "signal count"))]

    def _condition(self, request: Reader, if_absent: bool) -> Condition:
        count = request.below(_LIST_LIMIT + 1, "term count")
        terms = [
            Term(self._signal(request), request.word(), request.word(), request.flag()) for _ in range(count)
        ]
        return Condition(terms, if_absent)

    def _duration(self, request: Reader, what: str) -> int:
        duration, precision = request.wide(), self._kernel.design.precision
        if duration == 0 or duration % precision:
            raise BadRequest(
                f"{what} of {duration}ps is not a positive multiple of the design's precision, {precision}ps"
            )
        return duration

    def _clock(self, request: Reader) -> Clock:
        signal = self._signal(request)
        if signal.width != 1:
            raise BadRequest("only a one-bit signal has edges")
        clock = self._kernel.clocks.get(signal) or self._kernel.clocks.setdefault(signal, Clock(signal))
        if clock.next_toggle is None and not clock.watched:  # Nobody has been following its level.
            clock.level = signal.value & ~signal.unknown
        return clock

    def _edge(self, request: Reader) -> Edge:
        return self._clock(request).edges[request.below(2, "an edge's level")]

    def _feed(self, request: Reader) -> Feed:
        return self._kernel.feeds[request.below(len(self._kernel.feeds), "feed")]


def _as_input(signal: Signal) -> Signal:
    if not signal.writable:
        raise BadRequest("only an input can be driven")
    return signal
