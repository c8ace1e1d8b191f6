"""Checks every source file: clang-format, the order of folders, mypy and clang-tidy.

usage: lint.py BUILD_FOLDER
"""
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "texscope-lint"

# Older versions also run each check over the system's and Qt's headers, which takes four times as long.
CLANG_TIDY = "clang-tidy-22"
CLANG = "clang++-22"
PRECOMPILED_HEADER = re.compile(r"-include (\S+cmake_pch\.hxx)")

# A folder may include only from itself and from those before it.
LAYERS = ["codec/core", "codec/blocks", "codec/fitting", "codec/payload", "codec/document", "codec/container",
          "codec/transcode", "codec/quality", "codec/diagnose", "codec/encode", "codec/texscope",
          "app/io", "app/cli", "app/workspace", "app/viewport", "app/panels", "app/window", "tests"]


def tracked(*patterns: str) -> list[Path]:
    listing = subprocess.run(["git", "ls-files", "-co", "--exclude-standard", *patterns], cwd=ROOT, check=True,
                             capture_output=True, text=True)
    return [ROOT / name for name in listing.stdout.splitlines() if (ROOT / name).is_file()]


@cache
def includes(file: Path) -> list[Path]:
    names = re.findall(r'^#include "(.+)"', file.read_text(encoding="utf-8"), re.MULTILINE)
    return [path for name in names for top in ("codec", "app", "tests") if (path := ROOT / top / name).is_file()]


def with_includes(file: Path) -> set[Path]:
    found, waiting = {file}, [file]
    while waiting:
        fresh = set(includes(waiting.pop())) - found
        found |= fresh
        waiting += fresh
    return found


def layer_of(file: Path) -> int:
    return next(n for n, layer in enumerate(LAYERS) if file.is_relative_to(ROOT / layer))


def layers_hold(files: list[Path]) -> bool:
    upward = [(file, used) for file in files for used in includes(file) if layer_of(used) > layer_of(file)]
    for file, used in upward:
        print(f"{file}: includes {used.relative_to(ROOT)}, from a folder above its own")
    return not upward


def has_no_cycle(files: list[Path]) -> bool:
    """Inside a layer, subfolders and their parent must also depend on each other in one direction."""
    graph: TopologicalSorter[Path] = TopologicalSorter()
    for file in files:
        graph.add(file.parent, *{used.parent for used in includes(file)} - {file.parent})
    try:
        graph.prepare()
    except CycleError as error:
        print("folders include each other:", " ← ".join(str(folder.relative_to(ROOT)) for folder in error.args[1]))
        return False
    return True


def flags_of(command: str) -> list[str]:
    """Without the compiler, its input and output, and GCC's precompiled header, which Clang cannot read."""
    return shlex.split(re.sub(r"-x c\+\+-header|-o \S+ -c \S+", "", PRECOMPILED_HEADER.sub("", command)))[1:]


def mark_of(file: Path, command: str, settings: bytes) -> Path:
    """It exists once the file has passed, until the file, its headers, its flags or the checks change."""
    key = hashlib.sha256(settings + command.replace(str(ROOT), "").encode())
    for part in sorted(with_includes(file)):
        key.update(part.read_bytes())
    return CACHE / key.hexdigest()


def precompile(header: str, command: str, build: Path, folder: Path) -> Path:
    output = folder / f"{hashlib.sha256(header.encode()).hexdigest()}.pch"
    subprocess.run([CLANG, *flags_of(command), "-Wno-pragma-system-header-outside-header",
                    "-fpch-instantiate-templates", "-x", "c++-header", header, "-o", output], cwd=build, check=True)
    return output


def tidy(file: Path, command: str, build: Path, precompiled: dict[str, Path], mark: Path) -> bool:
    # This Clang reports a deprecated call inside GCC 12's own std::stable_sort. The build still checks our calls.
    flags = [*flags_of(command), "-Wno-deprecated-declarations"]
    for header in PRECOMPILED_HEADER.findall(command):
        flags += ["-include-pch", str(precompiled[header])]
    done = subprocess.run([CLANG_TIDY, "--quiet", file, "--", *flags], cwd=build, capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout or done.stderr, end="", flush=True)
        return False
    mark.touch()
    return True


def tidy_all(files: list[Path], build: Path) -> bool:
    entries = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    commands = {Path(entry["file"]).resolve(): entry["command"] for entry in entries}
    version = subprocess.run([CLANG_TIDY, "--version"], check=True, capture_output=True).stdout.splitlines()[0]
    settings = version + b"".join(path.read_bytes() for path in tracked("*.clang-tidy"))
    CACHE.mkdir(parents=True, exist_ok=True)
    marks = {file: mark_of(file, commands[file], settings) for file in files}
    waiting = [file for file in files if not marks[file].exists()]
    headers = sorted({header for file in waiting for header in PRECOMPILED_HEADER.findall(commands[file])})

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        # CMake compiles each of its headers through a source file of the same name.
        outputs = pool.map(
            lambda header: precompile(header, commands[Path(f"{header}.cxx").resolve()], build, Path(folder)), headers)
        precompiled = dict(zip(headers, outputs))
        return all(list(pool.map(lambda file: tidy(file, commands[file], build, precompiled, marks[file]), waiting)))


def main() -> int:
    build = Path(sys.argv[1])
    code = tracked("*.cpp", "*.h")
    mypy = [sys.executable, "-m", "mypy", "--strict", "--ignore-missing-imports", f"--cache-dir={CACHE / 'mypy'}"]
    results = {
        "clang-format": subprocess.run(["clang-format", "--dry-run", "--Werror", *code]).returncode == 0,
        "folder order": layers_hold(code) and has_no_cycle(code),
        "mypy": subprocess.run([*mypy, *tracked("*.py")]).returncode == 0,
        "clang-tidy": tidy_all(tracked("*.cpp"), build),
    }
    for name, passed in results.items():
        print(f"{name}: {'clean' if passed else 'FAILED'}")
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
