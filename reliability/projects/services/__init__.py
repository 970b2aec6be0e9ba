"""Every change to a project. Each function takes the acting user, and checks their role itself."""
