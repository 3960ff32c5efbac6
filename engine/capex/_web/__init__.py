"""The workbench: a local page that is a client of the public API."""
