"""The cocotb test: answers the testbench's requests on a ZeroMQ socket until it asks to finish."""

from __future__ import annotations

import atexit
import fcntl
import json
import os
import select
import signal
import sys
import traceback
from array import array
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import cocotb
import zmq
from cocotb import simulator
from cocotb.handle import HierarchyObject
from cocotb.regression import SimFailure
from cocotb.triggers import Event

from .design import Design, Simulating
from .kernel import Kernel
from .operations import Operations
from .printed import Printed
from .signals import Signal
from .wire import Status, Stop

_REQUEST_LIMIT = 256 << 20


class Server:
    def __init__(self, top: simulator.sim_obj, settings: dict[str, Any]) -> None:
        with open(settings["signals"], encoding="utf-8") as file:
            signals = [
                Signal(number, port["name"], port["width"], port["direction"] == "input")
                for number, port in enumerate(json.load(file))
            ]
        self._socket = zmq.Context().socket(zmq.PAIR)
        self._socket.setsockopt(zmq.MAXMSGSIZE, _REQUEST_LIMIT)
        self._socket.connect(settings["endpoint"])
        self._kernel = Kernel(Design(top, signals, settings.get("wavesFrom"), self.resume), Printed())
        self._operations = Operations(self._kernel)
        self._owes_reply = False
        self._work = self._simulate()

    def resume(self) -> None:
        with _exit_on_error():
            next(self._work, None)

    def after_simulation(self) -> None:
        """Answers what is left once the simulator has run its final blocks, whoever ended it."""
        with _exit_on_error():
            try:
                self._kernel.take_text()
            except Stop as stop:
                self._kernel.end(stop.status, str(stop))
            if not self._operations.finished:
                self._kernel.end(Status.FINISHED, "for the end of the simulation")
                if self._owes_reply:
                    self._reply()
                next(self._serve(), None)  # It never yields, as the kernel runs no more.
            self._reply()
            # Its exit could overtake the reply, so the simulator stays until it is killed or told to go.
            self._socket.recv()

    def _simulate(self) -> Simulating[None]:
        yield from self._kernel.design.start()
        yield from self._serve()
        self._kernel.design.finish()

    def _serve(self) -> Simulating[None]:
        """Returns with the reply to `finish` still owed."""
        while True:
            request = self._socket.recv()
            self._owes_reply = True
            yield from self._operations.apply(request)
            if self._operations.finished:
                return
            self._reply()

    def _reply(self) -> None:
        self._owes_reply = False
        self._socket.send(array("I", self._kernel.take_reply()))


@contextmanager
def _exit_on_error() -> Iterator[None]:
    """cocotb would log the exception and let the simulation end as if nothing were wrong."""
    try:
        yield
    except BaseException:
        traceback.print_exc()
        sys.stderr.flush()
        os._exit(1)


def _exit_with_parent(lifeline: int, endpoint: str) -> None:
    """The parent holds the lifeline's other end, so that closes however the parent dies.

    The system then sends SIGIO, which kills. A thread could not do it: cocotb keeps Python's lock while the
    design runs, and that may be for ever.
    """
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, fcntl.fcntl(lifeline, fcntl.F_GETFL) | os.O_ASYNC)
    if not select.select([lifeline], [], [], 0)[0]:
        return
    if endpoint.startswith("ipc://"):
        path = endpoint.removeprefix("ipc://")
        with suppress(OSError):
            os.unlink(path)
            os.rmdir(os.path.dirname(path))
    os._exit(0)


# The test never returns: the server stops the simulator, which cocotb tells the test as a SimFailure.
@cocotb.test(expect_error=SimFailure)
async def serve(dut: HierarchyObject) -> None:
    with _exit_on_error():
        settings = json.loads(os.environ["TSUVM_BRIDGE"])
        _exit_with_parent(settings["lifeline"], settings["endpoint"])
        server = Server(dut._handle, settings)
        atexit.register(server.after_simulation)
        server.resume()
    await Event().wait()
