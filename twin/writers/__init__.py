"""Output formats that several commands share: JUnit XML and tables of text."""
