"""What a workspace has to print, found through nothing but the `Workspace` interface."""

from dataclasses import replace

from lithostep_app.dialogs.printing.figures import FigurePrint
from lithostep_app.dialogs.printing.log_print import LogPrint, round_interval
from lithostep_app.dialogs.printing.one_page import HeadedSection
from lithostep_app.views.tracks.scene import Axis, Scene
from lithostep_app.views.tracks.view import TrackView
from lithostep_app.views.workspace import Workspace
from lithostep_app.widgets.picture import PICTURE_SUFFIXES


def depth_views(workspace: Workspace) -> list[TrackView]:
    return [
        view
        for view in workspace.findChildren(TrackView)
        if view.isVisibleTo(workspace) and view.scene.tracks
    ]


def prints(workspace: Workspace, title: str) -> dict[str, LogPrint | FigurePrint]:
    """All that can be printed, with what the workspace is about first."""
    scaled = log_prints(workspace, title, every=True) | section_prints(workspace, title)
    figures = figure_prints(workspace, title)
    leading = {each.title: figures[each.title] for each in workspace.exports()[:1] if each.title in figures}
    return {**leading, **scaled, **figures}


def figure_prints(workspace: Workspace, title: str) -> dict[str, FigurePrint]:
    """Every picture that the workspace exports, apart from those of its depth views."""
    entry, description = workspace.session.entry, tuple(workspace.describe())
    figures = {}
    for export in workspace.exports():
        if export.suffixes == PICTURE_SUFFIXES and not isinstance(
            getattr(export.write, "__self__", None), TrackView
        ):
            well = entry.well if entry and export.of_well else None
            subject, repeats = well.name if well else export.heading or export.title, not export.in_report
            figures[export.title] = FigurePrint(
                export.title,
                export.write,
                subject,
                title,
                well,
                () if export.heading else description,
                repeats,
            )
    return figures


def section_prints(workspace: Workspace, title: str) -> dict[str, LogPrint]:
    """The section on view under the workspace's summary, if it has both."""
    entry, section, summary = workspace.session.entry, workspace.print_section(), workspace.print_summary()
    if not (entry and section and summary):
        return {}
    if isinstance(section, HeadedSection) and section.summary:
        summary = section.summary
    scene = Scene(entry.well.name, Axis("TWT", "ms"), section.interval)
    remarks = (section.remark, *(each for each in summary.remarks if each not in section.remark))
    summary = replace(summary, drawings=(), remarks=remarks)
    interval = round_interval(scene, section.interval)
    return {section.title: LogPrint(scene, *interval, title, entry.well, (), summary, section)}


def report_logs(workspace: Workspace, title: str) -> list[LogPrint]:
    """Each depth view. A panel has all its wells, and not only those that fit the window."""
    logs = list(log_prints(workspace, title).values())
    if any(log.scene.banners for log in logs):
        return [
            max(log_prints(workspace, title, every=True).values(), key=lambda log: len(log.scene.banners))
        ]
    return logs


def log_prints(workspace: Workspace, title: str, *, every: bool = False) -> dict[str, LogPrint]:
    """Each depth view as it is on view, by a title that tells it from the others.

    With `every`, also the other scenes that a view offers. One of several wells has no well's header. A
    workspace that has a summary prints as one page, and offers the others only with `every`.
    """
    entry = workspace.session.entry
    description = tuple(workspace.describe())
    prints = {
        f"{number}: {name}": LogPrint(
            scene,
            *round_interval(scene, view.depth_range),
            title,
            None if scene.banners else entry.well,
            description,
        )
        for number, view in enumerate(depth_views(workspace), 1)
        if entry is not None
        for name, scene in list(view.paper_scenes().items())[: None if every else 1]
    }
    if not prints or not (summary := workspace.print_summary()):
        return prints
    first = next(iter(prints.values()))
    top, base = round_interval(first.scene, first.scene.focus or first.scene.extent)
    page = {summary.title: replace(first, top=top, base=base, summary=summary)}
    return page | {f"Tracks to scale, {name}": log for name, log in prints.items() if every}
