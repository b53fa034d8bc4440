"""The expression language of fault tables: three-valued logic over time, and ranges."""
