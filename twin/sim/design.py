"""The released import path of `twin.design`."""

from twin.design import Report, check_board, check_design, procedure_of

__all__ = ["Report", "check_board", "check_design", "procedure_of"]
