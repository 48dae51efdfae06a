"""Keeping a picture for as long as what it shows stays the same."""

from collections.abc import Callable
from dataclasses import fields

import numpy as np
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from lithostep_app.views.tracks.scene import Axis, Item


class KeptPicture:
    """A picture of a widget's size that is painted again only when its key is another."""

    def __init__(self, widget: QWidget) -> None:
        self._widget = widget
        self._key: object = None
        self._pixmap = QPixmap()

    def of(self, key: object, paint: Callable[[QPainter], object]) -> QPixmap:
        """`key` holds all that `paint` depends on; it may hold items. `paint` must cover the whole widget."""
        ratio = self._widget.devicePixelRatioF()
        size = self._widget.size() * ratio
        if not _alike((key, size, ratio), self._key):
            self._key = None
            if self._pixmap.size() != size:
                self._pixmap = QPixmap(size)
            self._pixmap.setDevicePixelRatio(ratio)
            with QPainter(self._pixmap) as painter:
                paint(painter)
        self._key = key, size, ratio
        return self._pixmap


def _alike(one: object, other: object) -> bool:
    if one is other:
        return True
    if type(one) is not type(other):
        return False
    if isinstance(one, Item | Axis):
        return all(_alike(getattr(one, field.name), getattr(other, field.name)) for field in fields(one))
    if isinstance(one, tuple | list) and isinstance(other, tuple | list):
        return len(one) == len(other) and all(map(_alike, one, other))
    # Arrays count as the same only if they are one object: comparing them would take as long as drawing.
    return not isinstance(one, np.ndarray) and one == other
