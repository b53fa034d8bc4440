"""Pictures and pages, all generated from the charts."""
