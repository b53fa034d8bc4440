"""Read, check, compile and run statecharts."""
