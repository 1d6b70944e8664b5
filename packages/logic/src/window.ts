import type { Editor } from './editor.ts';
import { MOST_VARIABLES, wordsFor } from './sum-of-products.ts';
import { COLUMNS } from './truth-table.ts';

const MOST_NODES = 120;
const MOST_CONE_NODES = 50;
const MOST_FANOUTS = 24;

/** The neighbourhood of a node, with a truth table for each of its nodes over a few leaves. */
export class Window {
  /** The leaves, the other nodes that stay whatever becomes of the root, and last those that go with it. */
  readonly literals = new Int32Array(MOST_NODES);
  /** `words` words for each entry of `literals`. */
  readonly tables: Int32Array;
  words = 1;
  leafCount = 0;
  /** The nodes that a replacement may use are the first so many. */
  divisorCount = 0;
  rootIndex = 0;
  /** The gates that only the root needs, itself included. */
  freed = 0;

  private count = 0;
  private stamp = 0;
  private readonly reached: Int32Array;
  private readonly listed: Int32Array;
  private readonly indexes: Int32Array;

  constructor(
    private readonly editor: Editor,
    private readonly purpose: 'area' | 'delay',
  ) {
    this.tables = new Int32Array(MOST_NODES * wordsFor(MOST_VARIABLES));
    this.reached = new Int32Array(editor.left.length);
    this.listed = new Int32Array(editor.left.length);
    this.indexes = new Int32Array(editor.left.length);
  }

  /** Chooses leaves and takes the root's references away, until `close`. */
  open(root: number, mostLeaves: number): void {
    this.findLeaves(root, mostLeaves);
    for (let i = 0; i < this.leafCount; i++) this.editor.references[this.literals[i] >> 1]++;
    this.freed = this.editor.shiftReferences(root, -1);
  }

  close(root: number): void {
    this.editor.shiftReferences(root, 1);
    for (let i = 0; i < this.leafCount; i++) this.editor.references[this.literals[i] >> 1]--;
  }

  /** Lists the nodes and works out their tables. */
  fill(root: number): void {
    const words = (this.words = wordsFor(this.leafCount));
    for (let leaf = 0; leaf < this.leafCount; leaf++) {
      this.listed[this.literals[leaf] >> 1] = this.stamp;
      this.indexes[this.literals[leaf] >> 1] = leaf;
      for (let i = 0; i < words; i++)
        this.tables[leaf * words + i] = leaf < 5 ? COLUMNS[leaf] : -((i >> (leaf - 5)) & 1);
    }
    this.count = this.leafCount;
    this.listCone(root, root, false);
    if (this.purpose === 'area') this.listNeighbours(root);
    this.divisorCount = this.count;
    this.listCone(root, root, true);
    this.rootIndex = this.count - 1;
  }

  /**
   * Grows a cut. For area that is always at the leaf that adds the fewest others, so that it closes round reconvergent
   * paths; for delay, at the latest.
   */
  private findLeaves(root: number, mostLeaves: number): void {
    const { left, right, arrivals } = this.editor;
    const { literals, reached } = this;
    const stamp = ++this.stamp;
    const forDelay = this.purpose === 'delay';
    let count = 1;
    literals[0] = 2 * root;
    for (let steps = 0; steps < MOST_CONE_NODES; steps++) {
      let best = -1;
      let highest = -Infinity;
      for (let i = 0; i < count; i++) {
        const node = literals[i] >> 1;
        if (!left[node]) continue;
        const added = (reached[left[node] >> 1] === stamp ? 0 : 1) + (reached[right[node] >> 1] === stamp ? 0 : 1);
        if (count + added - 1 > mostLeaves) continue;
        const merit = forDelay ? arrivals[node] - added : node - added * left.length;
        if (merit <= highest) continue;
        highest = merit;
        best = i;
      }
      if (best < 0) break;
      const node = literals[best] >> 1;
      literals[best] = literals[--count];
      if (reached[left[node] >> 1] !== stamp) literals[count++] = left[node] & ~1;
      if (reached[right[node] >> 1] !== stamp) literals[count++] = right[node] & ~1;
      reached[left[node] >> 1] = reached[right[node] >> 1] = stamp;
    }
    this.leafCount = count;
  }

  private listCone(node: number, root: number, freedToo: boolean): void {
    const { left, right, references } = this.editor;
    if (this.listed[node] === this.stamp || (!freedToo && this.listed[node] === -this.stamp)) return;
    this.listed[node] = -this.stamp;
    this.listCone(left[node] >> 1, root, freedToo);
    this.listCone(right[node] >> 1, root, freedToo);
    if (freedToo || (node !== root && references[node] > 0)) this.list(node);
  }

  /** Adds the gates outside the cone that read only listed nodes. */
  private listNeighbours(root: number): void {
    const { editor, listed, stamp } = this;
    const { left, right, firstEdge, nextEdge, edgeReader } = editor;
    const deadline = editor.deadline(root);
    const limit = MOST_NODES - this.freed;
    for (let i = 0; i < this.count; i++) {
      let edge = firstEdge[this.literals[i] >> 1];
      for (let tried = 0; edge !== 0 && tried < MOST_FANOUTS; tried++, edge = nextEdge[edge]) {
        const node = edgeReader[edge];
        if (listed[left[node] >> 1] !== stamp || listed[right[node] >> 1] !== stamp) continue;
        if (listed[node] === stamp || listed[node] === -stamp || !editor.isAlive(node)) continue;
        if (this.count >= limit) return;
        editor.updateArrival(node);
        if (editor.arrivals[node] <= deadline) this.list(node);
      }
    }
  }

  private list(node: number): void {
    const { tables, words } = this;
    const a = this.editor.left[node];
    const b = this.editor.right[node];
    const x = this.indexes[a >> 1] * words;
    const y = this.indexes[b >> 1] * words;
    const at = this.count * words;
    for (let i = 0; i < words; i++) tables[at + i] = (tables[x + i] ^ -(a & 1)) & (tables[y + i] ^ -(b & 1));
    this.listed[node] = this.stamp;
    this.indexes[node] = this.count;
    this.literals[this.count++] = 2 * node;
  }
}
