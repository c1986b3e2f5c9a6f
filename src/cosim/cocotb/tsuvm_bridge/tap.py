"""Records chosen signals on the clock edges where a condition holds, or may."""

from __future__ import annotations

from dataclasses import dataclass

from .signals import Condition, Signal, sample
from .wire import NONE, Event, event_head, wide


@dataclass
class Tap:
    number: int
    changes_only: bool
    and_next: bool
    when: Condition
    signals: list[Signal]
    held: bool = False
    last: list[int] | None = None

    def on_edge(self, time: int, cycle: int, events: list[int]) -> None:
        trailing = self.and_next and self.held
        result = self.when.test()
        self.held = result is not False
        if not self.held and not trailing:
            return
        row = sample(self.signals)
        row.append(result.number if isinstance(result, Signal) else NONE)
        if self.changes_only and row == self.last:
            return
        self.last = row
        events += (*event_head(Event.TAP_ROW, self.number, time), *wide(cycle), *row)
