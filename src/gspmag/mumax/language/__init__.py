"""The subset of Go that scripts are written in: parse, check, evaluate. It knows no physics."""
