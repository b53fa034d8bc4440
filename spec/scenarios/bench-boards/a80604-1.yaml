# yaml-language-server: $schema=../../schemas/board.json
version: 1
board: a80604-1-bench
extends: a80604.yaml
chip: A80604-1
