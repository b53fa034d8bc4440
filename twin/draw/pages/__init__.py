"""The HTML pages: run report, review page and campaign page."""
