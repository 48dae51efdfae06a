"""What can be found, and in which order it is offered."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property, lru_cache

_PARTS = re.compile(r"[^\W_]+")
_ACCENTS = re.compile("[\u0300-\u036f]")
_LEAST_INSIDE, _LEAST_MISSPELT = 3, 4
_LIKENESS = 0.75
_ENDING = re.compile(r"(?<=[a-z]{3})(?:ing|ion|ed|er|or|e)?s?$")


@dataclass(frozen=True)
class Command:
    title: str
    place: str
    """Where it is, or what it is: "File › Export", "Well"."""
    run: Callable[[], object] | None
    """None while it is disabled."""
    key: str = ""
    words: str = ""
    """Others by which it is found."""
    weight: float = 0
    """Added to its score. A word that matches a whole word of the title scores 10."""
    detail: str = ""
    """Shown after the title."""
    explains: bool = False
    """A page of the manual, which follows the best action that has the same words in its title."""


def _words(text: str) -> list[str]:
    return _PARTS.findall(_ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold())


def _spaced(text: str) -> str:
    return f" {' '.join(_words(text))} "


@lru_cache(maxsize=8192)
def _stem(word: str) -> str:
    """What "calculator", "calculate" and "calculations" share. A name with a digit has no endings."""
    return _ENDING.sub("", word, 1) if word.isalpha() else word


def _has_stem(word: str, text: str) -> bool:
    stem = _stem(word)
    return f" {stem}" in text and stem in map(_stem, text.split())


def _word_score(word: str, title: str, joined: str, rest: str) -> int:
    whole, begun = f" {word} ", f" {word}"
    if whole in title:
        return 10
    if begun in title:
        return 7
    if whole in rest:
        return 6
    if _has_stem(word, title):
        return 5
    if len(word) >= _LEAST_INSIDE and word in joined:
        return 3
    if begun in rest:
        return 4
    return 2 if _has_stem(word, rest) else 0


class Index:
    def __init__(self, commands: Sequence[Command]) -> None:
        self._rows = []
        for each in commands:
            title = _spaced(each.title)
            self._rows.append(
                (each, title, title.replace(" ", ""), _spaced(f"{each.place} {each.words} {each.detail}"))
            )

    def find(self, text: str) -> list[Command]:
        """Those that match every word, in any order, the best first. Failing that, spelling is forgiven."""
        words = _words(text)
        if not words:
            return [each for each, *_ in self._rows if text.strip() in each.title]
        return self._matching(words) or self._matching([self._respelt(word) for word in words])

    def _matching(self, words: list[str]) -> list[Command]:
        phrase, scored = "".join(words), []
        named: list[float] = []
        for command, title, joined, rest in self._rows:
            scores = [_word_score(word, title, joined, rest) for word in words]
            if all(scores) or phrase == joined:
                # "15/9-F-1" is one name, and must come before every other well with a 15, a 9 and a 1.
                as_one = 10 * len(words) if phrase == joined else 2 * (phrase in joined and len(words) > 1)
                score = max(sum(scores), as_one) + 3 * (phrase == joined) + min(as_one, 2) + command.weight
                scored.append((score, len(title), command))
                if not command.explains and all(f" {w}" in title or _has_stem(w, title) for w in words):
                    named += [score] * (command.run is not None)
        ceiling = max(named, default=float("inf")) - 0.5

        def order(row: tuple[float, int, Command]) -> tuple[bool, float, float, int]:
            score, length, command = row
            return command.run is None, -(min(score, ceiling) if command.explains else score), -score, length

        return [row[-1] for row in sorted(scored, key=order)]

    @cached_property
    def _vocabulary(self) -> list[str]:
        return sorted(
            {word for _, title, _, rest in self._rows for word in (title + rest).split() if word.isalpha()}
        )

    def _respelt(self, word: str) -> str:
        """A name with a digit in it is left alone: one digit off is another well."""
        if len(word) < _LEAST_MISSPELT or not word.isalpha():
            return word
        return next(iter(get_close_matches(word, self._vocabulary, 1, _LIKENESS)), word)
