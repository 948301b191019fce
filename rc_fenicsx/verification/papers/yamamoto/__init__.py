"""The hollow column of Yamamoto, Nattakorn, Nakamura and Tanabe."""
