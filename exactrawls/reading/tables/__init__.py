"""The second stage: from a grid to its table, apart from titles and remarks, and what its cells and headings say."""
