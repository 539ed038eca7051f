"""What a model is: a scenario, a result, and the declaration that joins them."""
