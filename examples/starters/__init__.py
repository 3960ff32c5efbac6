"""The starter files of `capex new`, as package data."""
