"""What `twin run` and `twin list` write: traces, results and the built-in catalog."""
