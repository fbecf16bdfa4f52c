"""The benchmark suites, a module each."""
