"""From a checked plan to a result: price the items, move them to the basis, run the steps."""
