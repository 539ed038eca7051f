"""What every route shares: bodies, errors, guards and the API description."""
