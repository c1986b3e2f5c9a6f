"""The wire protocol's constants, and bounds-checked reading and appending of its 32-bit words."""

from __future__ import annotations

from array import array
from enum import IntEnum

PROTOCOL = 0x5453_0001
NONE = 0xFFFF_FFFF
WORD = 0xFFFF_FFFF
ROW_MORE = 1
ROW_REPORT = 2
ROW_NO_RETRY = 4
ROW_IDLE_SHIFT = 8


class Status(IntEnum):
    OK = 0
    STALLED = 1
    FINISHED = 2
    FAULT = 3
    REJECTED = 4
    UNKNOWN = 64


class Event(IntEnum):
    TAP_ROW = 0
    RESPONSE = 1
    TEXT = 2
    MEMORY_WORDS = 3


class Outcome(IntEnum):
    DONE = 0
    ABORTED = 1
    GAVE_UP = 2
    RESET = 3
    DROPPED = 4


class Stop(Exception):
    """Ends the request, and the run, with a status."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(message)
        self.status = status


class BadRequest(Stop):
    def __init__(self, message: str) -> None:
        super().__init__(Status.REJECTED, message)


class Reader:
    def __init__(self, message: bytes) -> None:
        if not message or len(message) % 4:
            raise BadRequest("a request is a whole number of 32-bit words")
        self._words = array("I", message)
        self._next = 0

    @property
    def empty(self) -> bool:
        return self._next == len(self._words)

    def take(self, count: int) -> array[int]:
        start = self._next
        if count > len(self._words) - start:
            raise BadRequest("the request ends inside an operation")
        self._next += count
        return self._words[start : self._next]

    def word(self) -> int:
        return self.take(1)[0]

    def number(self, words: int) -> int:
        return int.from_bytes(self.take(words), "little")

    def wide(self) -> int:
        value = self.number(2)
        if value >> 53:
            raise BadRequest("a time or count is above 2^53")
        return value

    def below(self, limit: int, what: str) -> int:
        value = self.word()
        if value >= limit:
            raise BadRequest(f"{what} {value} is out of range")
        return value

    def flag(self) -> bool:
        return self.below(2, "a flag") == 1


def wide(value: int) -> tuple[int, int]:
    return value & WORD, value >> 32


def event_head(event: Event, number: int, time: int) -> tuple[int, int, int]:
    return event | number << 8, time & WORD, time >> 32


def text_words(text: str) -> list[int]:
    encoded = text.encode()
    return [len(encoded), *array("I", encoded + bytes(-len(encoded) % 4))]
