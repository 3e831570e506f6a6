"""The editable grid of a study's form, and the reader of the tables that are pasted into it."""
