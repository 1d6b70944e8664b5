extends: default
options:
  share-operators: { slowdown: 0.8 }
  flatten-selections: { longestChain: 2 }
