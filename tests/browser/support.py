"""What the checks with outside tools share."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

MFIX = Path(os.environ.get("MFIX", Path(__file__).parents[2] / "target/debug/mfix")).resolve()

RACE = "Mfix x. spawn x (ret 1)"
# A string literal that would break out of any format that took it for markup.
AWKWARD = r'''"</script><img src=x onerror=alert(1)> \"q\" 'a' \\N \\end{document} &lt; ]]> --> $#%_^~ !`"'''


def find(tool: str) -> str:
    path = shutil.which(tool)
    if path is None:
        raise RuntimeError(f"{tool} is not on the PATH; .ci/run installs it")
    return path


class InFolder(unittest.TestCase):
    """Each test runs its commands in an empty folder."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, *command: str, status: int = 0) -> str:
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, errors="replace", timeout=120)
        self.assertEqual(done.returncode, status, done.stdout[-2000:] + done.stderr)
        return done.stdout

    def mfix(self, *arguments: str, status: int = 0) -> str:
        return self.call(str(MFIX), *arguments, status=status)
