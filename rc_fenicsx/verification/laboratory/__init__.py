"""The default model against laboratory tests."""
