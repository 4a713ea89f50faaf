"""From files as people keep them to a Problem or an Assignment.

Preferences go one way: bytes → text or workbook → `Grid` of clean cells → `Draft` (by layout) → `Problem` (by the
reading options). JSON, PrefLib and Python values join that path at the grid or at the draft.
"""
