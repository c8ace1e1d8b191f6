"""The figures of docs/performance.md: the time and memory that transcoding, scoring and the window take."""
import re
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from programs import BASIS_TARGETS, REPEATS, Programs, Run, fastest, run


def benchmarks(programs: Programs, file: Path, pattern: str) -> list[dict[str, Any]]:
    done = run(programs.bench, f"--benchmark_filter={pattern}", "--benchmark_format=json", "--benchmark_min_time=0.3",
               file)
    return list(done.json()["benchmarks"])


def print_targets(ours: dict[str, float], theirs: list[Run]) -> None:
    times: dict[str, list[float]] = {}
    for name, milliseconds in re.findall(r"level 0 face 0 .* format (\w+) succeeded in ([\d.]+) ms",
                                         "".join(done.output for done in theirs)):
        times.setdefault(BASIS_TARGETS.get(name, name), []).append(float(milliseconds))
    ratios = {target: min(times[target]) / ours[target] for target in ours if target in times}
    print("  each target on one thread, from a file that has just been opened:")
    for target, milliseconds in ours.items():
        beside = f"  basisu {min(times[target]):6.1f} ms  {ratios[target]:5.2f} times" if target in ratios else ""
        print(f"    {target:15}{milliseconds:6.1f} ms{beside}")
    if ratios:
        print(f"  geometric mean {geometric_mean(ratios.values()):.2f} times, least {min(ratios.values()):.2f}")


def print_compare(programs: Programs, file: Path) -> None:
    usual = fastest(programs.cli, "compare", file)
    print(f"  compare {usual.seconds:.2f} s and {usual.megabytes:.0f} MB")
    psnr = fastest(programs.cli, "compare", file, "--metrics", "psnr")
    print(f"  compare --metrics psnr {psnr.seconds:.2f} s and {psnr.megabytes:.0f} MB")
    with tempfile.TemporaryDirectory() as folder:
        tenfold = Path(folder) / "tenfold.ktx2"
        run(programs.bench, "--tenfold", file, tenfold)
        large = fastest(programs.cli, "compare", tenfold, "--metrics", "psnr")
    print(f"  the same with ten times the texels: {large.seconds / psnr.seconds:.1f} times the time,"
          f" {large.megabytes / psnr.megabytes:.1f} times the memory")


def report_file(programs: Programs, file: Path) -> None:
    print(file.name)
    is_universal = run(programs.cli, "info", file, "--json").json()["codec"] in ("etc1s", "uastc")
    theirs = [run(programs.basisu, "-validate", file) for _ in range(REPEATS * is_universal)]
    ours = {row["name"].split("/")[2]: row["real_time"] for row in benchmarks(programs, file, "/transcode/")}
    print_targets(ours, theirs)
    if is_universal:
        print(f"  basisu -validate {min(done.seconds for done in theirs):.2f} s")
        print_compare(programs, file)
    for row in benchmarks(programs, file, "/(window|scrub|draft)"):
        counters = "".join(f", {key[:-3].replace('_', ' ')} {row[key]:.0f} ms" for key in row if key.endswith("_ms"))
        print(f"  {row['name'].split('/')[1]} {row['real_time']:.1f} ms{counters}")


def report(programs: Programs, files: list[Path]) -> None:
    for file in files:
        report_file(programs, file)
