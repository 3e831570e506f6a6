"""A pushover curve as analysis programs and spreadsheets write it."""
