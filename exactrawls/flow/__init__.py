"""The flow engine. All amounts are integers over a common denominator, the `unit`, which grows when a cut needs it.

`rawlsian` is tuned for the Rawlsian order; `schedules` runs any schedule on the same `placement`.
"""
