"""The expression language of charts and fault tables: syntax, units and the checked tree."""
