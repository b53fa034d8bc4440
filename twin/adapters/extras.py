"""One line that says what to install, where an extra is missing."""

from collections.abc import Iterator
from contextlib import contextmanager


def install_line(module: str, extra: str) -> str:
    """What to tell someone who lacks `module`."""
    return f'{module} is not installed: pip install "led-twin[{extra}]"'


@contextmanager
def needing(module: str, extra: str) -> Iterator[None]:
    """Around the imports of a module that an extra brings."""
    try:
        yield
    except ModuleNotFoundError as error:
        if error.name != module:
            raise
        raise ModuleNotFoundError(install_line(module, extra), name=module) from None
