"""The benchmark: it plans through SQL, and checks every plan with code of its own."""
