"""Tables of text: the exports of scopes, logic analysers and simulators."""
