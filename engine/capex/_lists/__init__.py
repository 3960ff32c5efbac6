"""Equipment lists and other tables, from CSV files and workbooks."""
