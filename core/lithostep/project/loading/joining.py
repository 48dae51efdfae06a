"""Which files of logs are of one well."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from lithostep.errors import InputError
from lithostep.formats.choices import Question
from lithostep.formats.tables.heads import WellHead, with_head
from lithostep.project.document import Entry
from lithostep.project.loading.contents import Content, Piece, name_from_file
from lithostep.project.loading.evidence import compare, lease_name, names_one_well
from lithostep.project.loading.kinds import adding_logs, with_notes
from lithostep.project.loading.matching import Wells
from lithostep.project.loading.outcome import FileChoice, Outcome
from lithostep.well import Note, Well
from lithostep.well.identity import (
    Key,
    contradicts,
    identifier_of,
    identifiers_differ,
    is_identifier,
    label_key,
    labels_of,
    with_identifiers,
)

_FILES_OF_A_WELL = 8


class Joiner:
    """Gives each file's logs to the well that they are of, or to a new one."""

    def __init__(self, wells: Wells, new_id: Callable[[Hashable], int]) -> None:
        self._wells, self._new_id = wells, new_id
        self._heads: dict[str, list[WellHead]] = defaultdict(list)
        self._listed: dict[Hashable, int] = {}
        """The wells that a table of heads has named the files of."""
        self._bearers: dict[Key, list[Well]] = defaultdict(list)
        self._telling: dict[Key, bool] = {}
        self._stems: dict[int, str] = {}
        """The name of the file that each new well came from."""

    def survey(self, contents: Sequence[Content]) -> None:
        """Learn which files the tables of heads name, and which wells share a name."""
        for entry in self._wells.entries.values():
            for key in {label_key(entry.well.name), label_key(lease_name(entry.well))}:
                self._bearers[key].append(entry.well)
        for content in contents:
            for piece in content.pieces:
                if piece.head and piece.head.file:
                    self._heads[_stem(piece.head.file)].append(piece.head)
                elif piece.logs:
                    name = piece.logs.name if piece.labels else name_from_file(content.name)
                    self._bearers[label_key(name)].append(piece.logs)

    def well_of(self, head: WellHead) -> Entry | None:
        """The well that got the file which a row of heads names."""
        return self._wells.entries.get(self._listed.get(_identity(head), -1))

    def join(self, content: Content, piece: Piece, choice: FileChoice, outcome: Outcome) -> Entry:
        assert piece.logs is not None
        several = len(content.pieces) > 1
        choice = FileChoice() if several else choice
        logs = with_identifiers(piece.logs, piece.labels)
        if not piece.labels:
            logs = replace(logs, name=name_from_file(content.name))
        aliases = [logs.name, *piece.labels]
        head = None if several or choice.well else self._head_for(content, logs, outcome)
        name = choice.well if isinstance(choice.well, str) else ""
        if head and not is_identifier(head.label) and head.label != head.file:
            name = head.label
        if name and label_key(name) != label_key(logs.name) and piece.labels:
            logs = with_notes(Entry(logs), Note(f"Its file calls the well '{logs.name}'.")).well
        logs = replace(logs, name=name or logs.name)
        logs = with_identifiers(logs, (head.uwi, head.label)) if head else logs
        target, doubt = (
            (None, "") if choice.apart else self._target(logs, head, choice, name_from_file(content.name))
        )
        if doubt:
            note = Note(doubt, None, "warning", PurePosixPath(content.name).name)
            logs = replace(logs, notes=(note, *logs.notes))
        entry = (
            adding_logs(target, logs) if target else Entry(logs, self._new_id((content.name, piece.labels)))
        )
        before = set(map(id, target.well.notes)) if target else set()
        outcome.add((n for n in entry.well.notes if id(n) not in before), f"{logs.name}: " * several)
        self._wells.put(entry, aliases)
        if not several:
            self._wells.came_from(entry, PurePosixPath(content.name).stem)
            self._wells.came_from(entry, PurePosixPath(content.name).name)
            self._stems |= {} if target else {entry.id: name_from_file(content.name)}
        if head:
            self._listed[_identity(head)] = entry.id
        return entry

    def name_namesakes(self) -> None:
        """New wells that share their name and have no UWI get their file's name after it."""
        entries = self._wells.entries
        counts = Counter(entry.well.name for entry in entries.values())
        for each, stem in self._stems.items():
            well = entries[each].well
            if counts[well.name] > 1 and not identifier_of(well) and label_key(stem) != label_key(well.name):
                entries[each] = replace(entries[each], well=replace(well, name=f"{well.name} ({stem})"))

    def _head_for(self, content: Content, logs: Well, outcome: Outcome) -> WellHead | None:
        """The row that names this file: by the longest end of its path, with or without its ending."""
        own = _path_parts(content.name)

        def shared(head: WellHead) -> int:
            theirs = _path_parts(head.file)
            if theirs[-1] not in (own[-1], PurePosixPath(own[-1]).stem):
                return 0
            folders = list(zip(own[-2::-1], theirs[-2::-1], strict=False))
            return 1 + len(folders) if all(a == b for a, b in folders) else 0

        rows = [*self._heads.get(_stem(content.name), ()), *self._heads.get(_stem(_stem(content.name)), ())]
        best = max(map(shared, rows), default=0)
        found = {_identity(head): head for head in rows if best and shared(head) == best}
        if len(found) > 1:
            outcome.warn("The table of wells gives this file to several wells, and is not followed.")
        if len(found) != 1:
            return None
        (head,) = found.values()
        if contradicts(logs, (head.label, head.uwi)):
            outcome.warn(
                f"The table of wells gives it to '{head.label}', whose UWI is another. It is not followed."
            )
            return None
        return head

    def _target(
        self, logs: Well, head: WellHead | None, choice: FileChoice, stem: str
    ) -> tuple[Entry | None, str]:
        """The well to join, if any, and the doubt about that."""
        if isinstance(choice.well, int):
            if (target := self._wells.entries.get(choice.well)) is None:
                raise Question("The well that was chosen for it is no longer there.", setting="well")
            if identifiers_differ(target.well, logs):
                raise InputError(f"Its UWI is not that of {target.well.name}, so the two are not joined.")
            return target, ""
        if head and (own := self.well_of(head)) and not identifiers_differ(own.well, logs):
            return own, ""
        logs = with_head(logs, head) if head else logs
        found = self._wells.namesakes(logs, stem)
        if head:
            taken = set(self._listed.values())
            found = [entry for entry in found if entry.id not in taken]
        if choice.well and len(found) == 1:
            return found[0], ""
        return self._by_evidence(logs, found)

    def _by_evidence(self, logs: Well, found: list[Entry]) -> tuple[Entry | None, str]:
        verdicts = [(entry, compare(entry.well, logs)) for entry in found]
        if sure := [entry for entry, verdict in verdicts if verdict.same]:
            others = f"It fits {len(sure)} wells equally, and is joined to the first."
            return sure[0], others * (len(sure) > 1)
        possible = [entry for entry, verdict in verdicts if verdict.same is None]
        # Among the many wells of a lease, it is no surprise to find one more.
        if not verdicts or (not possible and len(self._bearers[label_key(logs.name)]) > _FILES_OF_A_WELL):
            return None, ""
        named = self._wells.candidates(labels_of(logs)) if len(possible) == 1 else []
        alike = next((verdict.why for _, verdict in verdicts if verdict.same is None), "")
        if named and possible[0] in named and self._name_tells(logs.name):
            waiting = not possible[0].well.curves
            doubt = f"Joined to {possible[0].well.name} by name alone: no UWI, position or log confirms it."
            if alike:
                doubt = f"Joined to {possible[0].well.name}, probably the same well: the names agree, "
                doubt += f"and {alike}. No UWI or position confirms it."
            return possible[0], "" if waiting else doubt
        why = (alike or "nothing shows that they are one") if possible else verdicts[0][1].why
        return None, f"Kept apart from another well called '{found[0].well.name}': {why}."

    def _name_tells(self, name: str) -> bool:
        key = label_key(name)
        if key not in self._telling:
            bearers = self._bearers[key]
            # One file and one well that waits for it need no number in their name.
            awaited = len(bearers) <= 2 and sum(bool(well.curves) for well in bearers) < 2
            self._telling[key] = awaited or names_one_well(name, bearers)
        return self._telling[key]


def _identity(head: WellHead) -> Hashable:
    return label_key(head.label), label_key(head.uwi), head.x, head.y, head.latitude, head.longitude


def _path_parts(name: str) -> tuple[str, ...]:
    return PurePosixPath(name.replace("\\", "/").casefold()).parts or ("",)


def _stem(name: str) -> str:
    return PurePosixPath(_path_parts(name)[-1]).stem
