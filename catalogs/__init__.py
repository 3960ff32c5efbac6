"""The built-in catalogs, as package data."""
