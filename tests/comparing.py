"""Comparing projects, whose wells and arrays have no equality of their own."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass

import numpy as np


def assert_same(first, second, place="project"):
    """Equal field by field, and arrays bit by bit."""
    if is_dataclass(first):
        assert type(first) is type(second), place
        for field in fields(first):
            assert_same(getattr(first, field.name), getattr(second, field.name), f"{place}.{field.name}")
    elif isinstance(first, Mapping):
        assert first.keys() == second.keys(), place
        for key in first:
            assert_same(first[key], second[key], f"{place}[{key!r}]")
    elif isinstance(first, tuple):
        assert isinstance(second, tuple) and len(first) == len(second), place
        for index, pair in enumerate(zip(first, second, strict=True)):
            assert_same(*pair, f"{place}[{index}]")
    elif isinstance(first, np.ndarray):
        assert (first.dtype, first.shape) == (second.dtype, second.shape), place
        assert first.tobytes() == second.tobytes(), place
    else:
        assert first == second or (first != first and second != second), place
