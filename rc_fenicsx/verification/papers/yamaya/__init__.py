"""The beams of Yamaya, Nakamura and Higai."""
