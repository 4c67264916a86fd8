"""A small runner inside the test's own process, so that the extension sees what the test has patched."""
