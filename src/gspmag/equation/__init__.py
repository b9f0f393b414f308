"""The terms composed into one equation, the model that holds it, and mixed precision."""
