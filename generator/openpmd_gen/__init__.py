"""The generator: loads schemas, resolves them to a model, and renders code and docs."""
