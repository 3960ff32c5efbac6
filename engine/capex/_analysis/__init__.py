"""Questions asked of an estimate or a catalog by running the calculation many times."""
