"""Tables as people, spreadsheets and test machines save them, and CSV files that open properly."""

from models.spreadsheets.reading import header_key, read_sheet
from models.spreadsheets.sheet import Sheet
from models.spreadsheets.writing import write_csv

__all__ = ["Sheet", "header_key", "read_sheet", "write_csv"]
