"""`lithostep info`"""

from pathlib import Path

import click

from lithostep import read_well
from lithostep_app.cli.common import FILE, json_option, print_json


@click.command()
@click.argument("file", type=FILE)
@json_option
def command(file: Path, as_json: bool) -> None:
    """Say what a file holds.

    \b
    Example:
      lithostep info well.las --json
    """
    well = read_well(file)
    curves = [
        {
            "name": c.name,
            "unit": c.unit,
            "count": c.count,
            "min": c.present.min() if c.count else None,
            "max": c.present.max() if c.count else None,
        }
        for c in well.curves
    ]
    top, base, notes = well.depth[0], well.depth[-1], [str(note) for note in well.notes]
    if as_json:
        print_json(
            {
                "well": well.name,
                "depth_unit": well.depth_unit,
                "rows": len(well.depth),
                "top": top,
                "base": base,
                "curves": curves,
                "notes": notes,
            }
        )
        return
    click.echo(f"{well.name}: {len(well.depth):,} rows from {top:g} to {base:g} {well.depth_unit}")
    for curve in well.curves:
        extent = f"{curve.present.min():g} to {curve.present.max():g}" if curve.count else ""
        click.echo(f"  {curve.name:<12} {curve.symbol:<8} {curve.count:>9,}  {extent}")
    for line in notes:
        click.echo(line)
