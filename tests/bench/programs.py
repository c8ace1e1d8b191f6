"""Runs the programs that are measured."""
import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

REPEATS = 3

# Texscope's name for each of basisu's formats.
BASIS_TARGETS = {
    "ETC1_RGB": "etc1", "ETC2_RGBA": "etc2", "BC1_RGB": "bc1", "BC3_RGBA": "bc3", "BC4_R": "bc4", "BC5_RG": "bc5",
    "BC7_RGBA": "bc7", "PVRTC1_4_RGB": "pvrtc1-rgb", "PVRTC1_4_RGBA": "pvrtc1-rgba", "ASTC_LDR_4X4_RGBA": "astc",
    "ATC_RGB": "atc-rgb", "ATC_RGBA": "atc-rgba", "FXT1_RGB": "fxt1", "PVRTC2_4_RGB": "pvrtc2-rgb",
    "PVRTC2_4_RGBA": "pvrtc2-rgba", "ETC2_EAC_R11": "eac-r11", "ETC2_EAC_RG11": "eac-rg11",
}


@dataclass(frozen=True)
class Programs:
    cli: Path
    bench: Path
    basisu: Path
    crunch: Path | None


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str

    def json(self) -> Any:
        return json.loads(self.output)


def run(*words: object) -> Run:
    """The time is that of the whole process, and the memory is its peak."""
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in words], stdout=subprocess.PIPE, text=True, errors="replace") as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        raise SystemExit(f"{' '.join(map(str, words))} failed:\n{output}")
    return Run(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, output)


def fastest(*words: object) -> Run:
    return min((run(*words) for _ in range(REPEATS)), key=lambda done: done.seconds)
