"""Remembering recent results, so that workspaces share them without knowing each other."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
KEPT = 6


def remembered(function: Function) -> Function:
    """Keep the last few results by their positional arguments, which must be hashable.

    Pass a `Control` by keyword: keywords are not part of the key. Threads that want a result which is
    being computed wait for it.
    """
    results: OrderedDict[Hashable, Any] = OrderedDict()
    under_way: dict[Hashable, threading.Event] = {}
    lock = threading.Lock()

    @wraps(function)
    def recall(*arguments: Hashable, **keywords: Any) -> Any:
        while True:
            with lock:
                if arguments in results:
                    results.move_to_end(arguments)
                    return results[arguments]
                finished = under_way.get(arguments)
                if finished is None:
                    finished = under_way[arguments] = threading.Event()
                    break
            while not finished.wait(0.05):
                if control := keywords.get("control"):
                    control.check()
        try:
            result = function(*arguments, **keywords)
            with lock:
                results[arguments] = result
                if len(results) > KEPT:
                    results.popitem(last=False)
            return result
        finally:
            with lock:
                under_way.pop(arguments).set()

    return cast(Function, recall)
