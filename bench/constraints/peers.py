"""The workloads of workloads.ts in pyvsc and cocotb-coverage. Prints rates and sample items as JSON."""

import json
import random
import sys
import time
from collections.abc import Callable

import vsc
import vsc.dc as vdc
from cocotb_coverage.crv import Randomized

OPS = ["alu", "load", "store"]
HAZARDS = ["none", "raw", "waw"]
SAMPLES = 200

Maker = Callable[[], Callable[[], dict]]


# pyvsc's dataclass front end reads these method bodies as source; they never run.
# ruff: noqa: B015, B018
@vdc.dataclass
class VscBurst(vdc.RandClass):
    address: vdc.u32 = vdc.rand(domain=[(0x10000000, 0x1000FFFF), (0x80000000, 0x8000FFFF)])
    length: vdc.u32 = vdc.rand(domain=(1, 16))

    @vdc.constraint
    def legal(self) -> None:
        (self.address & 3) == 0
        (self.address & 0xFFF) + self.length * 4 <= 4096


@vdc.dataclass
class VscInstruction(vdc.RandClass):
    previous: vdc.u5 = vdc.field(default=1)
    op: vdc.u2 = vdc.rand(domain={0: 5, 1: 3, 2: 2})
    hazard: vdc.u2 = vdc.rand(domain={0: 2, 1: 2, 2: 1})
    rd: vdc.u5 = vdc.rand(domain=(1, 31))
    ra: vdc.u5 = vdc.rand()
    rb: vdc.u5 = vdc.rand()
    immediate: vdc.u16 = vdc.rand()

    @vdc.constraint
    def legal(self) -> None:
        if self.hazard == 0:
            self.rd != self.previous
            self.ra != self.previous
            self.rb != self.previous
        if self.hazard == 1:
            (self.ra == self.previous) | (self.rb == self.previous)
        if self.hazard == 2:
            self.rd == self.previous
        if self.op == 1:
            self.rd != self.ra


@vdc.dataclass
class VscRegions(vdc.RandClass):
    base: list[vdc.u16] = vdc.rand(size=8, domain=(0, 255))
    size: list[vdc.u16] = vdc.rand(size=8, domain=(1, 16))

    @vdc.constraint
    def legal(self) -> None:
        for i in range(8):
            self.base[i] + self.size[i] <= 256
            for j in range(i):
                (self.base[i] + self.size[i] <= self.base[j]) | (self.base[j] + self.size[j] <= self.base[i])


# cocotb-coverage lists every solution at each call. These classes spare it that as an experienced user
# would, with small domains and a solve order, at the price of a distribution that is not uniform.
class CrvBurst(Randomized):
    def __init__(self) -> None:
        super().__init__()
        self.page = self.word = self.length = 0
        self.add_rand("page", [window + 4096 * n for window in (0x10000000, 0x80000000) for n in range(16)])
        self.add_rand("word", list(range(1024)))
        self.add_rand("length", list(range(1, 17)))
        self.add_constraint(lambda length, word: word + length <= 1024)
        self.solve_order(["page", "word"], "length")

    @property
    def address(self) -> int:
        return self.page + 4 * self.word


class CrvInstruction(Randomized):
    def __init__(self) -> None:
        super().__init__()
        self.previous = 1
        self.op = self.hazard = self.rd = self.ra = self.rb = self.immediate = 0
        self.add_rand("op", [0] * 5 + [1] * 3 + [2] * 2)
        self.add_rand("hazard", [0, 0, 1, 1, 2])
        self.add_rand("rd", list(range(1, 32)))
        self.add_rand("ra", list(range(32)))
        self.add_rand("rb", list(range(32)))
        self.add_constraint(lambda hazard, rd: hazard == 1 or (rd == self.previous) == (hazard == 2))
        self.add_constraint(
            lambda hazard, op, ra, rd: (hazard != 0 or ra != self.previous) and (op != 1 or ra != rd)
        )
        self.add_constraint(
            lambda hazard, ra, rb: hazard == 2 or (self.previous in (ra, rb)) == (hazard == 1)
        )
        self.solve_order(["op", "hazard"], "rd", "ra", "rb")

    def post_randomize(self) -> None:
        self.immediate = random.getrandbits(16)


class CrvRegion(Randomized):
    def __init__(self) -> None:
        super().__init__()
        self.taken: list[tuple[int, int]] = []
        self.base = self.size = 0
        self.add_rand("size", list(range(1, 17)))
        self.add_rand("base", list(range(256)))
        self.add_constraint(
            lambda base, size: (
                base + size <= 256 and all(base + size <= b or b + s <= base for b, s in self.taken)
            )
        )
        self.solve_order("size", "base")


def bursts(item: VscBurst | CrvBurst) -> Callable[[], dict]:
    def make() -> dict:
        item.randomize()
        return {"address": item.address, "length": item.length}

    return make


def instructions(item: VscInstruction | CrvInstruction) -> Callable[[], dict]:
    def make() -> dict:
        item.randomize()
        made = {"previous": item.previous, "rd": item.rd, "ra": item.ra, "rb": item.rb}
        item.previous = item.rd
        return made | {"op": OPS[item.op], "hazard": HAZARDS[item.hazard]}

    return make


def vsc_regions() -> Callable[[], dict]:
    item = VscRegions()

    def make() -> dict:
        item.randomize()
        return {"regions": [{"base": b, "size": s} for b, s in zip(item.base, item.size, strict=True)]}

    return make


def crv_regions() -> Callable[[], dict]:
    item = CrvRegion()

    def make() -> dict:
        item.taken = []
        for _ in range(8):
            item.randomize()
            item.taken.append((item.base, item.size))
        return {"regions": [{"base": b, "size": s} for b, s in item.taken]}

    return make


def measure(maker: Maker, seconds: float) -> dict:
    make = maker()
    samples = [make()]
    count = 0
    start = time.process_time()
    while (elapsed := time.process_time() - start) < seconds:
        item = make()
        count += 1
        if len(samples) < SAMPLES:
            samples.append(item)
    return {"rate": count / elapsed, "samples": samples}


def main() -> None:
    seconds = float(sys.argv[1])
    random.seed(1)
    pyvsc: dict[str, Maker] = {
        "burst": lambda: bursts(VscBurst()),
        "instruction": lambda: instructions(VscInstruction()),
        "regions": vsc_regions,
    }
    crv: dict[str, Maker] = {
        "burst": lambda: bursts(CrvBurst()),
        "instruction": lambda: instructions(CrvInstruction()),
        "regions": crv_regions,
    }
    results = []
    for backend in ("dv-solve", "boolector"):
        vsc.set_solver_backend(backend)
        for name, maker in pyvsc.items():
            results.append({"workload": name, "peer": f"pyvsc ({backend})"} | measure(maker, seconds))
    for name, maker in crv.items():
        results.append({"workload": name, "peer": "cocotb-coverage"} | measure(maker, seconds))
    print(json.dumps(results))


if __name__ == "__main__":
    main()
