"""A task that reads two signals and writes two on every edge, as ../workloads/against-cocotb.ts does."""

import time

import cocotb
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject
from cocotb.triggers import RisingEdge
from timing import COUNT, report


@cocotb.test()
async def every_edge(dut: HierarchyObject) -> None:
    Clock(dut.clk_i, 10, "ns", impl="gpi").start(start_high=False)
    edge = RisingEdge(dut.clk_i)
    a, b, total, difference = dut.a_i, dut.b_i, dut.sum_o, dut.xor_o
    started = time.perf_counter()
    for cycle in range(COUNT):
        await edge
        # What is written after one edge is registered at the next, and read at the one after.
        seen = int(total.value), int(difference.value)
        if cycle >= 2:
            sent = cycle - 2
            assert seen == (sent * 4, sent ^ sent * 3)
        a.value = cycle
        b.value = cycle * 3
    report(COUNT, time.perf_counter() - started)
