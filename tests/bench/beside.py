"""Runs Texscope's benchmarks beside Basis Universal's, and prints the ratios."""
import argparse
import json
import os
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

BASIS_TARGETS = {
    "ETC1_RGB": "etc1", "ETC2_RGBA": "etc2", "BC1_RGB": "bc1", "BC3_RGBA": "bc3", "BC4_R": "bc4", "BC5_RG": "bc5",
    "BC7_RGBA": "bc7", "PVRTC1_4_RGB": "pvrtc1-rgb", "PVRTC1_4_RGBA": "pvrtc1-rgba", "ASTC_LDR_4X4_RGBA": "astc",
    "ATC_RGB": "atc-rgb", "ATC_RGBA": "atc-rgba", "FXT1_RGB": "fxt1", "PVRTC2_4_RGB": "pvrtc2-rgb",
    "PVRTC2_4_RGBA": "pvrtc2-rgba", "ETC2_EAC_R11": "eac-r11", "ETC2_EAC_RG11": "eac-rg11",
}
REPEATS = 3


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


def run(*words: object) -> Run:
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in words], stdout=subprocess.PIPE, text=True, errors="replace") as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        raise SystemExit(f"{words[0]} failed:\n{output}")
    return Run(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, output)


def fastest(*words: object) -> Run:
    return min((run(*words) for _ in range(REPEATS)), key=lambda done: done.seconds)


def benchmarks(bench: Path, file: Path, pattern: str) -> list[dict[str, Any]]:
    done = run(bench, f"--benchmark_filter={pattern}", "--benchmark_format=json", "--benchmark_min_time=0.3", file)
    return list(json.loads(done.output)["benchmarks"])


def print_targets(ours: dict[str, float], theirs: list[Run]) -> None:
    times: dict[str, list[float]] = {}
    for name, milliseconds in re.findall(r"level 0 face 0 .* format (\w+) succeeded in ([\d.]+) ms",
                                         "".join(done.output for done in theirs)):
        times.setdefault(BASIS_TARGETS.get(name, name), []).append(float(milliseconds))
    ratios = {target: min(times[target]) / ours[target] for target in ours if target in times}
    for target, milliseconds in ours.items():
        beside = f"  basisu {min(times[target]):6.1f} ms  {ratios[target]:5.2f} times" if target in ratios else ""
        print(f"  {target:15}{milliseconds:6.1f} ms{beside}")
    if ratios:
        print(f"  geometric mean {geometric_mean(ratios.values()):.2f} times, least {min(ratios.values()):.2f}")


def report(build: Path, basisu: Path, file: Path) -> None:
    bench, cli = build / "tests/bench/texscope-bench", build / "bin/texscope-cli"
    print(file.name)
    is_universal = json.loads(run(cli, "info", file, "--json").output)["codec"] in ("etc1s", "uastc")
    theirs = [run(basisu, "-validate", file) for _ in range(REPEATS * is_universal)]
    ours = {row["name"].split("/")[2]: row["real_time"] for row in benchmarks(bench, file, "/transcode/")}
    print_targets(ours, theirs)
    if is_universal:
        compare = fastest(cli, "compare", file, "--metrics", "psnr")
        validate = min(done.seconds for done in theirs)
        print(f"  compare {compare.seconds:.2f} s and {compare.megabytes:.0f} MB, basisu -validate {validate:.2f} s:"
              f" {compare.seconds / validate:.2f} of its time")
        with tempfile.TemporaryDirectory() as folder:
            run(bench, "--tenfold", file, Path(folder) / "tenfold.ktx2")
            large = fastest(cli, "compare", Path(folder) / "tenfold.ktx2", "--metrics", "psnr")
        print(f"  ten times the texels: {large.seconds / compare.seconds:.1f} times the time,"
              f" {large.megabytes / compare.megabytes:.1f} times the memory")
    for row in benchmarks(bench, file, "/(window|scrub|draft)"):
        counters = "".join(f", {key[:-3].replace('_', ' ')} {row[key]:.0f} ms" for key in row if key.endswith("_ms"))
        print(f"  {row['name'].split('/')[1]} {row['real_time']:.1f} ms{counters}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("basisu", type=Path, help="version 2.5 gives each format's time, and 1.16 only the total")
    parser.add_argument("files", type=Path, nargs="+", help="ETC1S, UASTC or CRN textures")
    arguments = parser.parse_args()
    for file in arguments.files:
        report(arguments.build, arguments.basisu, file)


if __name__ == "__main__":
    main()
