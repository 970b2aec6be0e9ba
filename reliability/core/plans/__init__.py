"""Acceptance tests of a constant failure rate, and pass/fail tests."""
