"""From rows of text cells to claims: the header, the columns, numbers, dates and totals."""
