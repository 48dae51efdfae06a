"""The start of both frozen programs. Each is also its own interpreter for the processes that it starts."""

import multiprocessing
import sys
import traceback
from pathlib import Path


def serve_as_child() -> bool:
    """Do the work of a reader or of the compiler, if that is what the program was started for."""
    from lithostep.formats.files import isolation
    from lithostep_app.window import compiling

    if sys.argv[1] == isolation.FLAG:
        isolation.serve(sys.argv[2])
    elif sys.argv[1] == compiling.FLAG:
        compiling.compile_kernels()
    else:
        return False
    return True


if __name__ == "__main__":
    try:
        multiprocessing.freeze_support()
        if len(sys.argv) > 1 and sys.argv[1].startswith("--") and serve_as_child():
            sys.exit(0)
    except Exception:
        # PyInstaller would show it in a box of its own, on which the parent would wait.
        if sys.stderr:
            traceback.print_exc()
        sys.exit(1)
    if Path(sys.executable).stem.casefold().endswith("-window"):
        from lithostep_app.windowed import main
    else:
        from lithostep_app.cli import main
    main()
