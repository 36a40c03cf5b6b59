"""The inside of a task's f: reading it, evaluating it, differentiating it and finding its peaks."""
