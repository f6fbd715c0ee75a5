"""Seeded days that the benchmark makes itself. Every place, load and price is made up."""
