"""The twin command: parse, call, print."""
