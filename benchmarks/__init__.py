"""Speed, memory and coverage, each against a peer or a known truth in the same run."""
