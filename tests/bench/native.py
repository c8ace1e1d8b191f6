"""The time that XUASTC, XUBC7 and UASTC HDR 6×6 take to decode to their GPU format, beside basisu's."""
import re
from pathlib import Path

from programs import REPEATS, Programs, run
from speed import benchmarks


def time_of_basisu(programs: Programs, file: Path, gpu_format: str) -> float:
    output = "".join(run(programs.basisu, "-validate", file).output for _ in range(REPEATS))
    return min(map(float, re.findall(rf"level 0 face 0 .* format {gpu_format}\w* succeeded in ([\d.]+) ms", output)))


def report(programs: Programs, files: list[Path]) -> None:
    for file in files:
        codec = run(programs.cli, "info", file, "--json").json()["codec"]
        theirs = time_of_basisu(programs, file, "BC7" if codec == "xubc7" else "ASTC")
        one_thread, = benchmarks(programs, file, "/transcode/native")
        all_threads, = benchmarks(programs, file, "/decode-on-all-threads")
        print(f"{file.name}: basisu {theirs:.1f} ms, one thread {one_thread['real_time']:.1f} ms"
              f" ({theirs / one_thread['real_time']:.2f} times), all threads {all_threads['real_time']:.1f} ms")
