import { enlarged } from './aig.ts';

/** A heap of SAT variables, with those of recent conflicts first (VSIDS). */
export class VariableOrder {
  private size = 0;
  private increment = 1;
  private activity = new Float64Array(0);
  private heap = new Int32Array(0);
  /** One more than the place in the heap, or 0. */
  private places = new Int32Array(0);

  reserve(capacity: number): void {
    const activity = new Float64Array(capacity);
    activity.set(this.activity);
    this.activity = activity;
    this.heap = enlarged(this.heap, capacity);
    this.places = enlarged(this.places, capacity);
  }

  clear(): void {
    while (this.size) this.places[this.heap[--this.size]] = 0;
  }

  insert(variable: number): void {
    if (this.places[variable] === 0) this.raise(variable, this.size++);
  }

  /** The most active variable, or -1. */
  pop(): number {
    if (this.size === 0) return -1;
    const { heap, places, activity } = this;
    const top = heap[0];
    const size = --this.size;
    const last = heap[size];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      places[(heap[place] = heap[child])] = place + 1;
      place = child;
    }
    places[(heap[place] = last)] = place + 1;
    places[top] = 0;
    return top;
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.places[variable]) this.raise(variable, this.places[variable] - 1);
  }

  decay(): void {
    this.increment *= 1.06;
    if (this.increment < 1e100) return;
    for (let i = 0; i < this.activity.length; i++) this.activity[i] *= 1e-100;
    this.increment *= 1e-100;
  }

  private raise(variable: number, from: number): void {
    const { heap, places, activity } = this;
    let place = from;
    while (place > 0 && activity[heap[(place - 1) >> 1]] < activity[variable]) {
      places[(heap[place] = heap[(place - 1) >> 1])] = place + 1;
      place = (place - 1) >> 1;
    }
    places[(heap[place] = variable)] = place + 1;
  }
}
