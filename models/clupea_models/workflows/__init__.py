"""Chains of models that ship as examples. The service runs them."""
