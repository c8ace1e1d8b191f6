"""The figures of docs/fidelity.md: how Texscope's transcodes of level 0 compare with the files that basisu unpacks."""
import math
import struct
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import mean

from PIL import Image, ImageChops
from programs import BASIS_TARGETS, Programs, run

NEAR_DB = 0.25
KTX_HEADER_BYTES = 64


def extracted(programs: Programs, file: Path, target: str, work: Path) -> bytes:
    run(programs.cli, "extract", file, "--target", target, "-o", work / "surface.raw")
    return (work / "surface.raw").read_bytes()


def first_surface(ktx: Path) -> bytes:
    data = ktx.read_bytes()
    (metadata,) = struct.unpack_from("<I", data, KTX_HEADER_BYTES - 4)
    (size,) = struct.unpack_from("<I", data, KTX_HEADER_BYTES + metadata)
    return data[KTX_HEADER_BYTES + metadata + 4:][:size]


def unpacked_by_basisu(programs: Programs, file: Path, work: Path) -> dict[str, Path]:
    """By target, a KTX file that begins with the first surface."""
    run(programs.basisu, "-unpack", "-ktx_only", file, "-output_path", work)
    found = {target: sorted(work.glob(f"*_transcoded*_{theirs}_*.ktx")) for theirs, target in BASIS_TARGETS.items()}
    return {target: files[0] for target, files in found.items() if files}


def rgba_psnr(texels: bytes, reference: bytes) -> float:
    values = [Image.frombytes("L", (len(reference), 1), data) for data in (texels, reference)]
    squares = sum(count * error ** 2 for error, count in enumerate(ImageChops.difference(*values).histogram()))
    return 10 * math.log10(255 ** 2 * len(reference) / squares) if squares else math.inf


def gap_in_decibels(programs: Programs, file: Path, ktx: Path, ours: bytes, work: Path) -> float:
    """Our PSNR less basisu's. Both are against the file's own decode, and one decoder reads both sets of blocks."""
    reference = extracted(programs, file, "rgba32", work)
    (work / "ours.ktx").write_bytes(ktx.read_bytes().replace(first_surface(ktx), ours, 1))
    our_psnr, their_psnr = (rgba_psnr(extracted(programs, path, "rgba32", work), reference)
                            for path in (work / "ours.ktx", ktx))
    return 0 if our_psnr == their_psnr else our_psnr - their_psnr


def report(programs: Programs, files: list[Path]) -> None:
    # By codec and target, a gap for each file: None where the bytes are the same.
    gaps: dict[tuple[str, str], list[float | None]] = defaultdict(list)
    for file in files:
        codec = run(programs.cli, "info", file, "--json").json()["codec"]
        with tempfile.TemporaryDirectory() as folder:
            work = Path(folder)
            for target, ktx in unpacked_by_basisu(programs, file, work).items():
                ours = extracted(programs, file, target, work)
                # A KTX file pads a small PVRTC1 surface.
                is_same = first_surface(ktx).startswith(ours)
                gap = None if is_same else gap_in_decibels(programs, file, ktx, ours, work)
                gaps[codec, target].append(gap)
                if gap is not None and abs(gap) > NEAR_DB:
                    print(f"{file.name}: {target} is {gap:+.2f} dB from basisu's")
    for (codec, target), found in sorted(gaps.items()):
        differing = [gap for gap in found if gap is not None]
        line = f"{codec} to {target:12} {len(found) - len(differing)} of {len(found)} identical"
        if differing:
            near = sum(abs(gap) <= NEAR_DB for gap in differing)
            line += (f"; of the others {near} within {NEAR_DB} dB, from {min(differing):+.2f} to {max(differing):+.2f},"
                     f" mean {mean(differing):+.3f}")
        print(line)
