"""Turns a tool's failures into messages and exit codes."""

import sys
from collections.abc import Callable
from typing import NoReturn

from .runs import WrongAnswer


def launch(main: Callable[[], int]) -> NoReturn:
    try:
        sys.exit(main())
    except WrongAnswer as fault:
        sys.exit(f"WRONG ANSWER: {fault}")
    except BrokenPipeError:
        sys.exit(1)
    except OSError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
