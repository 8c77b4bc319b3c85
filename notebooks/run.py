"""Execute the notebooks, and fail if one raises, warns, grows too large or shows a path of this machine.

python notebooks/run.py [--write] [NOTEBOOK ...]
"""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from traitlets.config import Config

FOLDER = Path(__file__).resolve().parent
MOST_BYTES = 400_000
SECONDS_A_CELL = 300


def execute(path: Path) -> nbformat.NotebookNode:
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as sockets:
        private = {"transport": "ipc", "ip": f"{sockets}/kernel"} if os.name == "posix" else {}
        NotebookClient(
            notebook,
            config=Config(KernelManager=private),
            timeout=SECONDS_A_CELL,
            record_timing=False,
            coalesce_streams=True,
        ).execute(cwd=str(FOLDER))
    notebook.metadata.language_info = {"name": "python"}
    for cell in notebook.cells:
        if cell.cell_type == "code":  # a progress display leaves an empty output on a slow machine
            cell.outputs = [output for output in cell.outputs if output.get("data") != {"text/plain": ""}]
    return notebook


def faults(notebook: nbformat.NotebookNode) -> list[str]:
    text = nbformat.writes(notebook)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    found = [f"a cell warns: {output.text}" for output in outputs if output.get("name") == "stderr"]
    found += [f"it shows the path {path}" for path in (f"{FOLDER}/", f"{sys.prefix}/lib/") if path in text]
    if (size := len(text.encode())) > MOST_BYTES:
        found.append(f"it has {size} bytes, and may have {MOST_BYTES}")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebooks", nargs="*", type=Path, help="by default, all in this script's folder")
    parser.add_argument("--write", action="store_true", help="store the outputs in the notebooks")
    arguments = parser.parse_args()
    failed = False
    for path in arguments.notebooks or sorted(FOLDER.glob("*.ipynb")):
        started = time.monotonic()
        try:
            notebook = execute(path)
            found = faults(notebook)
        except (CellExecutionError, CellTimeoutError, DeadKernelError, OSError) as error:
            found = [str(error)]
        print(f"{path.name}: {'FAILED' if found else 'ok'} ({time.monotonic() - started:.0f} s)", flush=True)
        for fault in found:
            print(fault, file=sys.stderr)
        if arguments.write and not found:
            nbformat.write(notebook, path)
        failed |= bool(found)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
