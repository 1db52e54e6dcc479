"""Estimates and tests from observed claims."""
