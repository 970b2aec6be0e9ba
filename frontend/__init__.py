"""The pages. Views only translate: the rules are in `reliability.projects.services`."""
