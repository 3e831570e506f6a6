"""Tables as people save them: CSV, TSV, XLSX, XLS and ODS."""
