"""Other people's decks, beside CalculiX's results for them."""
