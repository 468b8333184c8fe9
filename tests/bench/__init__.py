"""./dev bench: a release build beside its peers. docs/performance.md gives the method."""
