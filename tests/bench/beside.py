"""Measures Texscope beside the public tools, and prints the figures that the docs quote."""
import argparse
from pathlib import Path

import encoders
import fidelity
import native
import speed
from programs import Programs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="./dev gives this")
    parser.add_argument("basisu", type=Path, help="the executable of Basis Universal 2.5")
    parser.add_argument("files", type=Path, nargs="+", help="ETC1S, UASTC or CRN textures to time")
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument("--fidelity", dest="report", action="store_const", const=fidelity.report,
                         help="compare the transcodes of the files, which are ETC1S or UASTC, with basisu's")
    subject.add_argument("--encoders", dest="report", action="store_const", const=encoders.report,
                         help="encode the files, which are images, with Texscope and with the public encoders")
    subject.add_argument("--native", dest="report", action="store_const", const=native.report,
                         help="time the decoding of the files, which are XUASTC, XUBC7 or UASTC HDR 6×6 in KTX2")
    parser.add_argument("--crunch", type=Path, help="the executable of Unity's crunch, for --encoders")
    parser.set_defaults(report=speed.report)
    arguments = parser.parse_intermixed_args()
    programs = Programs(cli=arguments.build / "bin/texscope-cli", bench=arguments.build / "tests/bench/texscope-bench",
                        basisu=arguments.basisu, crunch=arguments.crunch)
    arguments.report(programs, arguments.files)


if __name__ == "__main__":
    main()
