"""A sparse memory. Without DPI the design cannot reach it, so it has only its back door."""

from __future__ import annotations

from .wire import WORD

MEMORY_WORDS = 1 << 30


class Memory:
    def __init__(self, fill: int, scrambled: bool) -> None:
        self._fill = fill
        self._scrambled = scrambled
        self._written: dict[int, int] = {}

    def read(self, index: int) -> int:
        word = self._written.get(index)
        return self._initial(index) if word is None else word

    def write(self, index: int, data: int, byte_mask: int) -> None:
        bits = sum(0xFF << 8 * lane for lane in range(4) if byte_mask >> lane & 1)
        self._written[index] = self.read(index) & ~bits | data & bits

    def _initial(self, index: int) -> int:
        """The same function as initialWord in ../../memory.ts."""
        if not self._scrambled:
            return self._fill
        mixed = (index ^ self._fill) * 0x9E37_79B1 & WORD
        mixed = (mixed ^ mixed >> 15) * 0x85EB_CA6B & WORD
        return mixed ^ mixed >> 13
