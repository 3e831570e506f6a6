"""Tables as people save them: CSV, TSV, XLSX, XLS and ODS.

`table.open_table` finds the sheet and the header, `body.read_body` takes the cells of chosen
columns, and `number_columns` and `dates` give them their values. What a column means is the
caller's business.
"""
