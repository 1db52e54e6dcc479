"""The `risktheory` command: argument parsing and nothing else."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from risktheory.course.errors import CourseError
from risktheory.course.publish import site

DEFAULT_WORKSPACE = "~/risktheory-workspace"


def _folder(text: str) -> Path:
    return Path(text).expanduser().resolve()


def _lab(arguments: argparse.Namespace) -> None:
    from risktheory.course.workspace.sync import sync

    print(sync(arguments.folder), flush=True)
    if not arguments.no_launch:
        from risktheory.course.workspace.launch import launch

        launch(arguments.folder)


def _build(arguments: argparse.Namespace) -> None:
    print(f"The site is in {site.build(arguments.out)}.")


def _serve(arguments: argparse.Namespace) -> None:
    site.serve(arguments.folder, arguments.port, open_browser=not arguments.no_launch)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="risktheory", description="Risk Theory, by Computation")
    parser.add_argument("--version", action="version", version=version("risktheory"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    lab = commands.add_parser("lab", help="write or update your notebooks and open JupyterLab")
    lab.add_argument(
        "folder", nargs="?", type=_folder, default=DEFAULT_WORKSPACE, help="default: %(default)s"
    )
    lab.add_argument("--no-launch", action="store_true", help="only write the notebooks")
    lab.set_defaults(run=_lab)

    build = commands.add_parser("build", help="run the notebooks and build the static site")
    build.add_argument("--out", type=_folder, metavar="DIR", help=f"default: {site.DEFAULT_SITE}")
    build.set_defaults(run=_build)

    serve = commands.add_parser("serve", help="show the built site on this computer")
    serve.add_argument(
        "folder", nargs="?", type=_folder, default=site.DEFAULT_SITE, help="default: %(default)s"
    )
    serve.add_argument("--port", type=int, default=8000, help="default: %(default)s")
    serve.add_argument("--no-launch", action="store_true", help="do not open a browser")
    serve.set_defaults(run=_serve)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a folder's name may not fit the console
    arguments = _parser().parse_args(argv)
    try:
        arguments.run(arguments)
    except (CourseError, OSError) as error:
        print(f"risktheory: {error}", file=sys.stderr)
        return 1
    return 0
