"""The figures of docs/encoding.md: Texscope's encoders beside basisu's and crunch's, on images without their mips."""
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from PIL import Image
from programs import Programs, run

THREADS = 2
LARGE_SIDE = 8192
UASTC_TARGETS = "astc,bc7,etc2,etc1,bc3,bc1"


@dataclass(frozen=True)
class Pairing:
    """One of our codecs at a quality, and the options that ask the public encoder for the same kind of file."""
    label: str
    codec: str
    quality: int
    their_options: tuple[str, ...]

    @property
    def is_crn(self) -> bool:
        return self.codec.startswith("crn")


BEST_UASTC = Pairing("UASTC", "uastc", 100, ("-uastc",))
PAIRINGS = [
    Pairing("ETC1S", "etc1s", 62, ("-etc1s",)),
    BEST_UASTC,
    Pairing("UASTC with rate-distortion", "uastc", 60, ("-uastc", "-uastc_rdo_l", "1")),
    Pairing("CRN DXT1", "crn-dxt1", 55, ("-DXT1",)),
    Pairing("CRN ETC1", "crn-etc1", 60, ("-ETC1",)),
]


def our_command(programs: Programs, pairing: Pairing, image: Path, out: Path) -> list[object]:
    return [programs.cli, "encode", image, "--codec", pairing.codec, "--quality", pairing.quality, "--no-mips",
            "--threads", THREADS, "--json", "-o", out]


def their_command(programs: Programs, pairing: Pairing, image: Path, out: Path) -> list[object]:
    if pairing.is_crn:
        return [programs.crunch, "-file", image, *pairing.their_options, "-fileformat", "crn", "-mipMode", "None",
                "-helperThreads", THREADS - 1, "-noprogress", "-out", out]
    return [programs.basisu, image, *pairing.their_options, "-ktx2", "-max_threads", THREADS, "-output_file", out]


def scores(programs: Programs, file: Path, image: Path, targets: str) -> list[dict[str, Any]]:
    done = run(programs.cli, "compare", file, "--reference", image, "--targets", targets, "--metrics", "psnr", "--json")
    return list(done.json()["targets"])


def mean_of(rows: list[dict[str, Any]], key: str) -> float:
    """A lossless result has no PSNR."""
    return mean(float("inf") if row[key] is None else float(row[key]) for row in rows)


def encode_all(programs: Programs, pairing: Pairing, images: list[Path], work: Path) -> dict[str, list[Path]]:
    """Prints a line for each side, and gives its files. One program scores both, so that the figures mean the same."""
    files: dict[str, list[Path]] = {}
    peer = "crunch" if pairing.is_crn else "basisu"
    print(f"{pairing.label} at quality {pairing.quality}, beside {peer} {' '.join(pairing.their_options)}")
    for side, command in (("Texscope", our_command), (peer, their_command)):
        outs = files[side] = [work / f"{side}{n}.{'crn' if pairing.is_crn else 'ktx2'}" for n in range(len(images))]
        seconds = mean(run(*command(programs, pairing, image, out)).seconds for image, out in zip(images, outs))
        rows = [scores(programs, out, image, "rgba32")[0] for image, out in zip(images, outs)]
        print(f"  {side:9}{sum(out.stat().st_size for out in outs):11,} bytes  {mean_of(rows, 'psnr'):.2f} dB"
              f"  luma {mean_of(rows, 'psnr_luma'):.2f} dB  {seconds:.2f} s an image")
    return files


def print_transcoded(programs: Programs, files: dict[str, list[Path]], images: list[Path]) -> None:
    """UASTC carries hints for its transcodes, which a good score of the file itself says nothing about."""
    ours, theirs = ([scores(programs, file, image, UASTC_TARGETS) for file, image in zip(side, images)]
                    for side in files.values())
    for column, target in enumerate(UASTC_TARGETS.split(",")):
        psnr, luma = (mean_of([row[column] for row in ours], key) - mean_of([row[column] for row in theirs], key)
                      for key in ("psnr", "psnr_luma"))
        print(f"  transcoded to {target:5} ours less basisu's: {psnr:+.2f} dB  luma {luma:+.2f} dB")


def print_memory(programs: Programs, image: Path, work: Path) -> None:
    tile = Image.open(image).convert("RGB")
    large = Image.new("RGB", (LARGE_SIDE, LARGE_SIDE))
    for top in range(0, LARGE_SIDE, tile.height):
        for left in range(0, LARGE_SIDE, tile.width):
            large.paste(tile, (left, top))
    large.save(work / "large.png", compress_level=1)
    # A child's peak starts from what its parent holds.
    large.close()
    done = run(*our_command(programs, PAIRINGS[0], work / "large.png", work / "large.ktx2"))
    print(f"{PAIRINGS[0].label} of the first image, repeated to {LARGE_SIDE}×{LARGE_SIDE}: {done.megabytes:.0f} MB")


def report(programs: Programs, images: list[Path]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        for pairing in PAIRINGS:
            if pairing.is_crn and programs.crunch is None:
                print(f"{pairing.label} is left out: it needs --crunch")
                continue
            files = encode_all(programs, pairing, images, work)
            if pairing is BEST_UASTC:
                print_transcoded(programs, files, images)
        print_memory(programs, images[0], work)
