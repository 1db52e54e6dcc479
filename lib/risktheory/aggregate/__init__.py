"""The total of a random or fixed number of claims."""
