"""The one-file page: `build` makes it, `page/` is what the browser runs, and `bridge` is what Pyodide runs."""
