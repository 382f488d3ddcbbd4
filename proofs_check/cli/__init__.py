"""The `check` and `claims` commands, which the engine finds through entry points."""
