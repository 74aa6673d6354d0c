"""Between any simulator's messages and our readings and commands."""
