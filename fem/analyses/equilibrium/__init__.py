"""Newton's method, and the terms of the equilibrium equations that it balances."""
