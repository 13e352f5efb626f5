"""Time as an index holds it: dates, years, or nothing but the order of the rows."""
