"""A board's operating points, and its chip's design procedure and rules."""

from twin.design.procedure import procedure_of
from twin.design.report import DesignReport, check_board, check_design

__all__ = ["DesignReport", "check_board", "check_design", "procedure_of"]
