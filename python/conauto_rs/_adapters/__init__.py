"""Other libraries' objects, taken apart for the native readers. Each module loads on first use."""
