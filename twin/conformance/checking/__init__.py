"""`twin check`. The folder cannot be called `check`: it would hide the function of that name."""

from typing import TYPE_CHECKING

from twin.lazy import lazy_exports

if TYPE_CHECKING:
    from twin.conformance.checking.run import first_violation

__all__ = ["first_violation"]
__getattr__ = lazy_exports(__name__, {"run": ["first_violation"]})
