"""Each target prepares what its templates need from the model, and renders them."""
