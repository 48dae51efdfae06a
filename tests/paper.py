"""Reading what was printed."""

import shutil
import subprocess

import pytest

needs_poppler = pytest.mark.skipif(not shutil.which("pdftoppm"), reason="poppler's pdftoppm is not installed")


def page_texts(path):
    return (
        subprocess.run(["pdftotext", "-layout", path, "-"], check=True, capture_output=True)
        .stdout.decode()
        .split("\f")[:-1]
    )
