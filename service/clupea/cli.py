"""The `clupea` command."""

import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib.metadata import version

from clupea.client import ClupeaError
from clupea.commands import operating, running
from clupea.errors import ServiceError
from clupea.processes.scratch import ensure_temporary_folder

CATALOG = "clupea_models.catalog:CATALOG"


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(prog="clupea", description="Fish growth, mortality and stock models.")
    parser.add_argument("--version", action="version", version=f"clupea {version('clupea')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    running.add_commands(commands)
    operating.add_commands(commands)
    return parser


def main(argv: Sequence[str] | None = None, catalog: str = CATALOG) -> int:
    # A slot is one core. Set before numpy loads, here and in the children.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    ensure_temporary_folder()
    parser = build_parser()
    parser.set_defaults(catalog=catalog)
    arguments = parser.parse_args(argv)
    try:
        arguments.action(arguments)
    except (ServiceError, ClupeaError) as error:
        print(f"clupea: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        # As in `clupea models | head`; without this Python complains again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
