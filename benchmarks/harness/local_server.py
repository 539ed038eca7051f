"""A server of its own for a benchmark that uses only what is installed with Clupea."""

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from clupea import Client


@contextmanager
def server():
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as output:
        settings = {name: value for name, value in os.environ.items() if not name.startswith("CLUPEA_")}
        settings["CLUPEA_DATABASE_URL"] = f"sqlite:///{Path(folder, 'clupea.db')}"
        command = [sys.executable, "-m", "clupea", "serve", "--port", "0"]
        with subprocess.Popen(command, env=settings, stdout=output, stderr=output) as process:
            try:
                while not (address := re.search(r"serving on (http://[\d.:]+)/", log.read_text())):
                    if process.poll() is not None:
                        sys.exit(f"The server did not start:\n{log.read_text()}")
                    time.sleep(0.1)
                with Client(address[1]) as clupea:
                    yield clupea
            finally:
                process.terminate()
