"""`risktheory analyse`: from a file of claims to fits, a year's total and capital."""
