"""The slabs of Kai, Higai and Saito."""
