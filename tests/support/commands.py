import subprocess
import sys


def grammarlang(*arguments, stdin="", cwd=None):
    """Runs the real command."""
    command = [sys.executable, "-m", "grammarlang", *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", cwd=cwd)
