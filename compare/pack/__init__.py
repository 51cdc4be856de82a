"""A protector and its FETs in a product: the application, its margins, and the decision."""
