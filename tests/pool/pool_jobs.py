"""Work for the pool's tests, in a module that a spawned worker can import."""

import os
from pathlib import Path


def square(number):
    return number * number


def die_once(item):
    """Ends its worker the first time that it is given 7."""
    number, folder = item
    marker = Path(folder, "died")
    if number == 7 and not marker.exists():
        marker.touch()
        os._exit(9)
    return number * number


def die_always(number):
    if number == 7:
        os._exit(9)
    return number * number
