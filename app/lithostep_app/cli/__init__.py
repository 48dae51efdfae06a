"""The `lithostep` command."""

import atexit
import gc
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

import click

from lithostep import LithostepError, __version__
from lithostep.phrases import printable

# Each is a module here with a click command named `command`, imported only when it is run.
COMMANDS = (
    "demo",
    "info",
    "block",
    "rocks",
    "petro",
    "predict",
    "correlate",
    "drift",
    "vsp",
    "tie",
    "invert",
    "dips",
    "heterogeneity",
    "report",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        from lithostep_app.cli.guard import guarded

        return guarded(import_module(f"{__name__}.{cmd_name}").command) if cmd_name in COMMANDS else None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] in COMMANDS:
            return super().resolve_command(ctx, args)
        return "", import_module(f"{__name__}.window").command, args


@click.group(
    "lithostep",
    cls=_Commands,
    invoke_without_command=True,
    subcommand_metavar="[FILE]... | COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__)
@click.pass_context
def _lithostep(context: click.Context) -> None:
    """Interpret well logs. With no command, open the window on the FILEs.

    \b
    Example:
      lithostep well.las
    """
    if context.invoked_subcommand is None:
        context.invoke(import_module(f"{__name__}.window").command)


def run(arguments: Sequence[str] | None = None, complain: Callable[[str], None] | None = None) -> int:
    """Run a command line and return its exit status: 2 for bad input, 130 if it is interrupted.

    The reason for a failure goes to standard error, and to `complain` if that is given.
    """
    status = 2
    try:
        return _lithostep.main(arguments, "lithostep", standalone_mode=False) or 0
    except click.ClickException as error:
        message = error.format_message()
    except (LithostepError, OSError) as error:
        message = str(error)
    except MemoryError:
        message = "There is not enough memory."
    except click.Abort as error:
        # click takes every EOFError for Ctrl-D at a prompt, and no command has a prompt.
        if isinstance(error.__cause__, EOFError):
            message = f"A file ended before it should have: {error.__cause__}"
        else:
            status, message = 130, "Interrupted."
    click.echo("\n".join(map(printable, f"lithostep: {message}".split("\n"))), err=True)
    if complain:
        complain(message)
    return status


def main() -> None:
    prepare_process()
    sys.exit(run())


def prepare_process() -> None:
    # Importing numba makes many lasting objects; searching them for cycles costs a tenth of a short run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # A console that cannot show σ should not stop the work.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
