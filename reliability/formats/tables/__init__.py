"""Tables: from bytes to cells, from cells to numbers and dates, and from those to life records."""
