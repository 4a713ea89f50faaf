"""Words for people: pieces of messages, their Spanish, LaTeX, numbers as text, and progress."""
