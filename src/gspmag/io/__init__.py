"""Files: OVF, checkpoints, problem files, exports."""
