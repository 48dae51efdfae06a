"""`lithostep demo`"""

import click

from lithostep_app.shell.launch import run_window


@click.command()
def command() -> int:
    """Open the window on a synthetic field of three wells.

    \b
    Example:
      lithostep demo
    """
    return run_window(demo=True)
