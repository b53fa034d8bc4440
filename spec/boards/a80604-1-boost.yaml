# yaml-language-server: $schema=../schemas/board.json
version: 1
board: a80604-1-boost
extends: a80604-boost
title: The boost design example with the one-out-all-out chip
chip: A80604-1
