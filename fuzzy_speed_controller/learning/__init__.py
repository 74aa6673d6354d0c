"""Rewards, learners and the training loop."""
