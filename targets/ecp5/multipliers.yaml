- cell: MULT18X18D
  delay: 3.9
  pins: { a: A<0..17>, b: B<0..17>, product: P<0..35> }
  ties: { SIGNEDA: 1, SIGNEDB: 1, SOURCEA: 0, SOURCEB: 0, C<0..17>: 0 }
  unsignedA: { ties: { SIGNEDA: 0 } }
  unsignedB: { ties: { SIGNEDB: 0 } }
