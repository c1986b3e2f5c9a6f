"""A queue of rows applied to chosen inputs, one row a handshake."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

from .signals import Condition, Signal, sample
from .wire import ROW_IDLE_SHIFT, ROW_MORE, ROW_NO_RETRY, ROW_REPORT, Event, Outcome, Reader, event_head

_PURPOSE = "a feed's handshake"


@dataclass
class FeedPorts:
    valid: Signal | None
    frame: Signal | None
    ready: Condition
    retry: Condition
    abort: Condition
    reset: Condition
    retry_idle: int
    retry_limit: int
    drive: list[Signal]
    capture: list[Signal]


class Feed:
    def __init__(self, number: int, ports: FeedPorts, events: list[int]) -> None:
        self.completed = 0
        self._number = number
        self._ports = ports
        self._events = events
        self._rows: deque[tuple[int, list[int]]] = deque()
        self._idle_left = 0
        self._retries = 0
        self._loaded = False  # The head row's values are on the inputs.
        self._presented = False  # And valid is high.
        self._framing = False
        self._group_open = False  # Begun and not ended. Unlike _framing, it lasts through a retry.
        self._dropping = False
        self._needs_gap = False
        self._in_reset = bool(ports.reset.terms)

    def push(self, request: Reader, time: int) -> None:
        flags = request.word()
        self._rows.append(
            (flags, [signal.read_value(request, "a row's value") for signal in self._ports.drive])
        )
        self._drop_rest_of_group(time)

    def clear(self, time: int) -> None:
        while self._rows:
            self._complete(Outcome.DROPPED, time)
        self._framing = self._group_open = self._dropping = False

    def on_edge(self, time: int) -> None:
        """Sees the handshake, on the values from just before the edge."""
        ports = self._ports
        # A reset that is still unknown holds the feed back. Under way, it must be known.
        self._in_reset = ports.reset.decide(_PURPOSE) if self._group_open else ports.reset.test() is not False
        if self._in_reset:
            if self._group_open:
                self._end_group(Outcome.RESET, time)
        elif not self._presented:
            self._idle_left = max(0, self._idle_left - 1)
            self._needs_gap = False
        elif ports.abort.decide(_PURPOSE):
            self._end_group(Outcome.ABORTED, time)
        elif ports.retry.decide(_PURPOSE):
            self._retry(time)
        elif ports.ready.decide(_PURPOSE):
            self._framing = self._group_open = self._head_has(ROW_MORE)
            self._complete(Outcome.DONE, time)

    def drive(self) -> bool:
        """Sets the inputs for the cycle after the edge. Returns whether any changed."""
        ports = self._ports
        changed = False
        if not self._loaded and self._rows:
            self._loaded = True
            flags, values = self._rows[0]
            self._idle_left = flags >> ROW_IDLE_SHIFT
            for signal, value in zip(ports.drive, values, strict=True):
                changed |= signal.write(value)
        if self._loaded and self._idle_left == 0 and not self._in_reset and not self._needs_gap:
            self._presented = self._framing = self._group_open = True
        if ports.valid:
            changed |= ports.valid.write(int(self._presented))
        if ports.frame:
            changed |= ports.frame.write(int(self._framing))
        return changed

    def _head_has(self, flag: int) -> bool:
        return self._rows[0][0] & flag != 0

    def _retry(self, time: int) -> None:
        if self._retries == self._ports.retry_limit or self._head_has(ROW_NO_RETRY):
            return self._end_group(Outcome.GAVE_UP, time)
        self._retries += 1
        self._presented = self._framing = False
        self._idle_left = self._ports.retry_idle

    def _complete(self, outcome: Outcome, time: int) -> None:
        if self._head_has(ROW_REPORT):
            head = event_head(Event.RESPONSE, self._number, time)
            self._events += (*head, outcome, self._retries, *sample(self._ports.capture))
        self._rows.popleft()
        self.completed += 1
        self._retries = 0
        self._loaded = self._presented = False

    def _end_group(self, outcome: Outcome, time: int) -> None:
        self._dropping = not self._rows or self._head_has(ROW_MORE)
        if self._rows:
            self._complete(outcome, time)
        self._framing = self._group_open = False
        self._needs_gap = True  # The other side must see the broken group end before the next begins.
        self._drop_rest_of_group(time)

    def _drop_rest_of_group(self, time: int) -> None:
        while self._dropping and self._rows:
            self._dropping = self._head_has(ROW_MORE)
            self._complete(Outcome.DROPPED, time)
