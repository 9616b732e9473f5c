"""The `toursift` command, which is compiled into the package."""

import signal
import sys

from ._native import run_command


def main() -> int:
    """Runs the command on the process's arguments, and returns its exit status."""
    # The command handles Ctrl-C itself. Python's handler would raise an exception after it.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["toursift", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
