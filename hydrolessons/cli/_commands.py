"""What the subcommands share."""

import argparse
import sys
from collections.abc import Callable

# Makes a subcommand from its name and its function, whose docstring is the help.
AddCommand = Callable[[str, Callable[[argparse.Namespace], int]], argparse.ArgumentParser]


def complain(error: Exception) -> None:
    print("hydrolessons:", *str(error).split(), file=sys.stderr)
