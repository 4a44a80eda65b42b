"""What generated openPMD bindings stand on: storage, array access, checks and reports."""
