extends: default
disable: [prune-branches, merge-registers]
