"""From catches to the state of a stock, and advice on fishing it."""
