"""The tensor and the convolution behind the stray field."""
