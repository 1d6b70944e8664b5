extends: default
options:
  share-operators: { slowdown: 100 }
  flatten-selections: { longestChain: 8 }
