//! A whole checkout: its packages, its roots and all its files.
