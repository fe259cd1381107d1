"""The models that the speed comparisons solve."""
