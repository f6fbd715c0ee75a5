"""Each study runs its cases and returns Markdown for one place in the docs."""
