"""Hands a workload's size and its measured rate between the runner and the simulator's process."""

import json
import os
from pathlib import Path

COUNT = int(os.environ.get("BENCH_COUNT", "1000"))


def report(count: int, seconds: float) -> None:
    Path(os.environ["BENCH_RESULT"]).write_text(json.dumps({"count": count, "seconds": seconds}))
