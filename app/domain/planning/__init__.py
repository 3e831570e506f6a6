"""Which variants to fund with a budget. Costs are whole cents, so that their sums are exact."""
