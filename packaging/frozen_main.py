"""The frozen program's start. It is also its own interpreter for the processes that it starts."""

import multiprocessing
import sys

if __name__ == "__main__":
    multiprocessing.freeze_support()

    from lithostep.formats.files import isolation
    from lithostep_app.cli import main
    from lithostep_app.window import compiling

    if sys.argv[1:2] == [isolation.FLAG]:
        isolation.serve(sys.argv[2])
    elif sys.argv[1:2] == [compiling.FLAG]:
        compiling.compile_kernels()
    else:
        main()
