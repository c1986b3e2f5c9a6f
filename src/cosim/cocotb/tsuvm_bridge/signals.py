"""A design's signals as the kernel sees them, and conditions on them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .wire import WORD, BadRequest, Reader, Status, Stop

# VHDL's weak levels count as levels, and U, W and - as X.
_VALUE_DIGITS = str.maketrans("LHZUXW-lhzuxw", "0101111010111")
_UNKNOWN_DIGITS = str.maketrans("1LHZUXW-lhzuxw", "00011111001111")


def parse_bits(text: str) -> tuple[int, int]:
    """The value and the mask of unknown bits. Under the mask, the value is 1 for X and 0 for Z."""
    if text.isdigit():
        return int(text, 2), 0
    return int(text.translate(_VALUE_DIGITS), 2), int(text.translate(_UNKNOWN_DIGITS), 2)


class Signal:
    """Holds the value as of the last evaluation, or for an input as last written."""

    __slots__ = ("number", "name", "width", "words", "writable", "value", "unknown")

    def __init__(self, number: int, name: str, width: int, writable: bool) -> None:
        self.number = number
        self.name = name
        self.width = width
        self.words = (width + 31) // 32
        self.writable = writable
        self.value = self.unknown = 0 if writable else (1 << width) - 1

    def bits(self) -> str:
        digits = format(self.value, f"0{self.width}b")
        if not self.unknown:
            return digits
        mask = format(self.unknown, f"0{self.width}b")
        return "".join("ZX"[int(d)] if m == "1" else d for d, m in zip(digits, mask, strict=True))

    def write(self, value: int, unknown: int = 0) -> bool:
        """Returns whether the value changed, so that an evaluation can be saved when none did."""
        changed = value != self.value or unknown != self.unknown
        self.value = value
        self.unknown = unknown
        return changed

    def read_value(self, request: Reader, what: str) -> int:
        value = request.number(self.words)
        if value >> self.width:
            raise BadRequest(f"{what} is wider than its signal")
        return value


def sample(signals: Sequence[Signal]) -> list[int]:
    """The words of the signals' values, and then those of their unknown bits."""
    values: list[int] = []
    unknowns: list[int] = []
    for signal in signals:
        if signal.words == 1:
            values.append(signal.value)
            unknowns.append(signal.unknown)
        else:
            for shift in range(0, signal.width, 32):
                values.append(signal.value >> shift & WORD)
                unknowns.append(signal.unknown >> shift & WORD)
    return values + unknowns


class Term(NamedTuple):
    signal: Signal
    mask: int
    value: int
    negated: bool


class Condition:
    """Holds when any of its terms does. Without terms it gives `if_absent`."""

    def __init__(self, terms: list[Term], if_absent: bool) -> None:
        self.terms = terms
        self._if_absent = if_absent

    def test(self) -> bool | Signal:
        """Whether it holds, or else the signal whose unknown bits leave that open."""
        result: bool | Signal = self._if_absent and not self.terms
        for signal, mask, value, negated in self.terms:
            unknown = signal.unknown & mask
            differs = (signal.value & mask ^ value) & ~unknown != 0
            if unknown and not differs:
                result = signal
            elif differs == negated:
                return True
        return result

    def decide(self, purpose: str) -> bool:
        result = self.test()
        if isinstance(result, Signal):
            raise Stop(
                Status.UNKNOWN, f"{result.name} is {result.bits().lower()} where {purpose} depends on it"
            )
        return result
