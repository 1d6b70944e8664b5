import { type Aig, FALSE, type Literal, TRUE } from './aig.ts';
import { type Circuit, graphWithInputs, mapOfInputs, translate } from './circuit.ts';

/** Wider gates are cut, which keeps the work for each node bounded. */
const MOST_OPERANDS = 256;

const PLAIN = 0;
const PARITY = 1;

/** Builds wide ANDs and XORs as trees that combine the earliest signals first. */
class TreeBuilder {
  readonly arrivals: number[];

  constructor(
    readonly aig: Aig,
    private readonly gateDelay: number,
    private readonly groupSize: number,
  ) {
    this.arrivals = new Array<number>(aig.size).fill(0);
  }

  and(operands: Literal[]): Literal {
    if (operands.length === 2) return this.gate(PLAIN, operands[0], operands[1]);
    const distinct = new Set(operands);
    distinct.delete(TRUE);
    for (const operand of distinct) if (operand === FALSE || distinct.has(operand ^ 1)) return FALSE;
    return distinct.size ? this.tree(PLAIN, [...distinct], this.groupSize) : TRUE;
  }

  xor(operands: Literal[]): Literal {
    const odd = new Set<Literal>();
    let inverted = 0;
    for (const operand of operands) {
      inverted ^= operand & 1;
      if (operand > TRUE && !odd.delete(operand & ~1)) odd.add(operand & ~1);
    }
    return (odd.size ? this.tree(PARITY, [...odd], this.groupSize) : FALSE) ^ inverted;
  }

  private gate(kind: number, a: Literal, b: Literal): Literal {
    const { aig, arrivals } = this;
    const made = kind === PARITY ? aig.xor(a, b) : aig.and(a, b);
    for (let node = arrivals.length; node < aig.size; node++)
      arrivals.push(Math.max(arrivals[aig.left[node] >> 1], arrivals[aig.right[node] >> 1]) + this.gateDelay);
    return made;
  }

  /** Huffman's construction, on a list with the earliest last. The first group is sized so that the others are full. */
  private tree(kind: number, operands: Literal[], groupSize: number): Literal {
    const { arrivals } = this;
    operands.sort((a, b) => arrivals[b >> 1] - arrivals[a >> 1] || b - a);
    while (operands.length > 1) {
      if (groupSize === 2 && kind === PLAIN) this.preferExisting(operands);
      const group = operands.splice(-2 - ((operands.length - 2) % (groupSize - 1)));
      const made = group.length === 2 ? this.gate(kind, group[0], group[1]) : this.tree(kind, group, 2);
      let at = operands.length;
      while (at > 0 && arrivals[operands[at - 1] >> 1] <= arrivals[made >> 1]) at--;
      operands.splice(at, 0, made);
    }
    return operands[0];
  }

  /** Among equally early partners for the last operand, brings forward one with which it has a gate already. */
  private preferExisting(operands: Literal[]): void {
    const second = operands.length - 2;
    const time = this.arrivals[operands[second] >> 1];
    for (let i = second; i >= 0 && i > second - 16 && this.arrivals[operands[i] >> 1] === time; i--) {
      if (!this.aig.has(operands[i], operands[second + 1])) continue;
      operands.splice(second, 0, ...operands.splice(i, 1));
      return;
    }
  }
}

/**
 * Rebuilds each tree of ANDs or XORs for the least depth, copying no gate.
 * With a `groupSize` above 2, a tree is made of subtrees with that many operands, each of which fills a LUT.
 */
export function balance(circuit: Circuit, groupSize = 2): Circuit {
  const { order, timing, outputs } = circuit;
  const { left, right, size } = circuit.graph;
  const references = circuit.references();
  const isXor = (node: number): boolean => {
    const a = left[node] >> 1;
    const b = right[node] >> 1;
    if (!(left[node] & right[node] & 1) || !left[a] || references[a] > 1 || references[b] > 1) return false;
    return (left[a] ^ left[b]) === 1 && (right[a] ^ right[b]) === 1;
  };

  // Going backward, each node that is still needed takes in the gates that only it reads.
  const needed = new Uint8Array(size);
  const kinds = new Uint8Array(size);
  const operandsOf = new Array<Literal[] | undefined>(size).fill(undefined);
  for (const output of outputs) needed[output >> 1] = 1;
  for (let i = order.length - 1; i >= 0; i--) {
    const node = order[i];
    if (!needed[node] || !left[node]) continue;
    const kind = (kinds[node] = isXor(node) ? PARITY : PLAIN);
    const operands = [2 * node];
    for (let at = 0; at < operands.length && operands.length < MOST_OPERANDS;) {
      const operand = operands[at];
      const inner = operand >> 1;
      if (kind === PARITY && (inner === node || (references[inner] === 2 && isXor(inner)))) {
        operands[at] = left[left[inner] >> 1] ^ (operand & 1);
        operands.push(right[left[inner] >> 1]);
      } else if (
        inner === node ||
        (!kind && !(operand & 1) && left[inner] && references[inner] === 1 && !isXor(inner))
      ) {
        operands[at] = left[inner];
        operands.push(right[inner]);
      } else at++;
    }
    for (const operand of operands) needed[operand >> 1] = 1;
    operandsOf[node] = operands;
  }

  const builder = new TreeBuilder(graphWithInputs(timing.inputCount, size), timing.gateDelay, groupSize);
  const map = mapOfInputs(timing.inputCount, size);
  const ofOutput = (output: number): number => builder.arrivals[Math.max(map[outputs[output] >> 1], 0) >> 1];
  for (let i = 0; i < order.length; i++) {
    const node = order[i];
    const operands = operandsOf[node];
    if (operands) {
      for (let at = 0; at < operands.length; at++) operands[at] = translate(map, operands[at]);
      map[node] = kinds[node] === PARITY ? builder.xor(operands) : builder.and(operands);
    } else if (!left[node]) builder.arrivals[node] = timing.arrival(node, ofOutput);
  }
  return circuit.movedTo(builder.aig, map);
}
