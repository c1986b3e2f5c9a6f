"""The Wishbone RAM bench in pyuvm: the same traffic, model and bins as tb/wishbone-ram, written for speed.

It leaves out the protocol checker and the digest, and counts bins in a Counter, all in its own favour.
"""

import random
import time
from collections import Counter

import cocotb
import pyuvm
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from timing import COUNT, report

WORDS = 1024
LANE_MASKS = [sum(0xFF << 8 * lane for lane in range(4) if select >> lane & 1) for select in range(16)]

Beat = tuple[int, bool, int, int]


class Access(pyuvm.uvm_sequence_item):
    def __init__(self, address: int, write: int, select: int) -> None:
        super().__init__("access")
        self.address = address
        self.write = write
        self.select = select
        self.data = random.getrandbits(32)


class Fill(pyuvm.uvm_sequence):
    async def body(self) -> None:
        for word in range(WORDS):
            item = Access(word * 4, 1, 15)
            await self.start_item(item)
            await self.finish_item(item)


class Traffic(pyuvm.uvm_sequence):
    async def body(self) -> None:
        for _ in range(COUNT):
            item = Access(random.getrandbits(10) * 4, random.getrandbits(1), random.getrandbits(4))
            await self.start_item(item)
            await self.finish_item(item)


class Driver(pyuvm.uvm_driver):
    async def run_phase(self) -> None:
        dut = cocotb.top
        edge = RisingEdge(dut.clk_i)
        adr, we, sel, dat, ack = dut.wb_adr_i, dut.wb_we_i, dut.wb_sel_i, dut.wb_dat_i, dut.wb_ack_o
        item = await self.seq_item_port.get_next_item()
        # Transfers follow each other without a gap, so these two are written once.
        dut.wb_cyc_i.value = 1
        dut.wb_stb_i.value = 1
        while True:
            adr.value = item.address
            we.value = item.write
            sel.value = item.select
            dat.value = item.data
            await edge
            while not ack.value:
                await edge
            self.seq_item_port.item_done()
            item = await self.seq_item_port.get_next_item()


class Monitor(pyuvm.uvm_monitor):
    def build_phase(self) -> None:
        self.observed = pyuvm.uvm_analysis_port("observed", self)

    async def run_phase(self) -> None:
        dut = cocotb.top
        edge = RisingEdge(dut.clk_i)
        adr, we, sel, ack = dut.wb_adr_i, dut.wb_we_i, dut.wb_sel_i, dut.wb_ack_o
        written, read = dut.wb_dat_i, dut.wb_dat_o
        while True:
            await edge
            if ack.value:
                write = bool(we.value)
                data = int((written if write else read).value)
                self.observed.write((int(adr.value), write, int(sel.value), data))


class Scoreboard(pyuvm.uvm_subscriber):
    def build_phase(self) -> None:
        self.words = [0] * WORDS
        self.bins: Counter[tuple[bool, int]] = Counter()
        self.compared = 0

    def write(self, beat: Beat) -> None:
        address, write, select, data = beat
        index, lanes = address >> 2, LANE_MASKS[select]
        if write:
            self.words[index] = self.words[index] & ~lanes | data & lanes
        assert data & lanes == self.words[index] & lanes, f"the word at {address:#x} differs"
        self.bins[write, select] += 1
        self.compared += 1


@pyuvm.test()
class RamTest(pyuvm.uvm_test):
    def build_phase(self) -> None:
        self.sequencer = pyuvm.uvm_sequencer("sequencer", self)
        self.driver = Driver("driver", self)
        self.monitor = Monitor("monitor", self)
        self.scoreboard = Scoreboard("scoreboard", self)

    def connect_phase(self) -> None:
        self.driver.seq_item_port.connect(self.sequencer.seq_item_export)
        self.monitor.observed.connect(self.scoreboard.analysis_export)

    async def run_phase(self) -> None:
        self.raise_objection()
        dut = cocotb.top
        Clock(dut.clk_i, 10, "ns", impl="gpi").start()
        dut.rst_i.value = 1
        await ClockCycles(dut.clk_i, 2)
        dut.rst_i.value = 0
        await Fill("fill").start(self.sequencer)
        started = time.perf_counter()
        await Traffic("traffic").start(self.sequencer)
        seconds = time.perf_counter() - started
        await RisingEdge(dut.clk_i)
        assert self.scoreboard.compared == WORDS + COUNT
        report(COUNT, seconds)
        self.drop_objection()
