"""Builds or runs a design through cocotb's runner: `runner build|test RECIPE [+plusarg...]`."""

import json
import os
import shutil
import sys
from pathlib import Path

from cocotb_tools.runner import get_runner

_LIFELINE = 3
_TIMESCALE = ("1ns", "1ps")


def main(action: str, recipe_path: str, *plusargs: str) -> None:
    recipe = json.loads(Path(recipe_path).read_text(encoding="utf-8"))
    built = Path(recipe_path).parent / "built"
    runner = get_runner(recipe["simulator"])
    common = {"hdl_toplevel": recipe["top"], "parameters": recipe["parameters"], "timescale": _TIMESCALE}
    if action == "build":
        sources = {name: recipe[name] for name in ("sources", "includes", "defines")}
        runner.build(**common, **sources, build_args=recipe["args"], build_dir=built)
        return
    # The runner closes every descriptor but the standard ones, so the lifeline becomes the input.
    os.dup2(_LIFELINE, 0)
    # Simulators write beside what they built, and runs are parallel, so each has a copy.
    own = shutil.copytree(built, Path(os.environ["TSUVM_SCRATCH"]) / "built", symlinks=True)
    runner.test(
        **common,
        test_module="tsuvm_bridge.server",
        hdl_toplevel_lang=recipe["language"],
        build_dir=own,
        plusargs=plusargs,
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
