import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Aig, Prover, Simulation } from '../src/index.ts';
import { Solver } from '../src/solver.ts';

const holds = (clause: number[], pattern: number): boolean =>
  clause.some(literal => ((pattern >> (literal >> 1)) & 1) !== (literal & 1));

test('the solver agrees with enumeration as clauses and assumptions come', () => {
  const literals = (minLength: number, maxLength: number) => fc.array(fc.nat(15), { minLength, maxLength });
  const steps = fc.array(fc.tuple(literals(2, 4), literals(0, 3)), { minLength: 20, maxLength: 60 });
  fc.assert(
    fc.property(steps, script => {
      const solver = new Solver();
      for (let i = 0; i < 8; i++) solver.addVariable();
      let models = Array.from({ length: 256 }, (_, i) => i);
      for (const [clause, assumed] of script) {
        solver.addClause(clause);
        models = models.filter(model => holds(clause, model));
        const allowed = models.filter(model => assumed.every(literal => holds([literal], model)));
        assert.is(solver.solve(assumed), allowed.length > 0);
        const found = [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, i) => sum | (Number(solver.value(2 * i)) << i), 0);
        if (allowed.length) assert.ok(allowed.includes(found));
      }
    }),
  );
});

test('nine pigeons do not fit eight holes, and the conflict limit holds', () => {
  const solver = new Solver();
  const sits = Array.from({ length: 9 }, () => Array.from({ length: 8 }, () => 2 * solver.addVariable()));
  for (const [i, pigeon] of sits.entries()) {
    solver.addClause(pigeon);
    for (const other of sits.slice(0, i))
      for (let hole = 0; hole < 8; hole++) solver.addClause([pigeon[hole] ^ 1, other[hole] ^ 1]);
  }
  assert.is(solver.solve([], 10), undefined);
  assert.is(solver.solve([]), false);
});

test('the prover agrees with exhaustive simulation, and its examples are real', () => {
  const gates = fc.array(fc.tuple(fc.nat(2), fc.nat(), fc.nat(), fc.nat()), { minLength: 20, maxLength: 60 });
  const columns = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
  fc.assert(
    fc.property(gates, script => {
      const aig = new Aig(1);
      const pool = columns.map(() => aig.addInput());
      const simulation = new Simulation(aig, 1, input => columns[input - 1]);
      const prover = new Prover(aig);
      for (const [kind, ...picks] of script) {
        const [a, b, c] = picks.map(pick => pool[(pick >> 1) % pool.length] ^ (pick & 1));
        const made = [aig.and(a, b), aig.xor(a, b), aig.mux(a, b, c)][kind];
        pool.push(made);
        assert.is(prover.equal(made, c), !simulation.differ(made, c));
        if (!simulation.differ(made, c)) continue;
        const example = prover.example().reduce((all, literal) => all & simulation.word(literal, 0), -1);
        assert.is(example & ~(simulation.word(made, 0) ^ simulation.word(c, 0)), 0);
        assert.is.not(prover.equal(made, c, 100, 2), true);
      }
    }),
  );
});

test('a multiplier commutes, which takes both solvers, and a flaw in one row of it is found', () => {
  const aig = new Aig();
  const [a, b] = [0, 1].map(() => Array.from({ length: 5 }, () => aig.addInput()));
  const product = (x: number[], y: number[]): number[] => {
    const sum = new Array<number>(10).fill(0);
    for (const [row, bit] of y.entries())
      for (let i = row, carry = 0; i < 10; i++) {
        const term = aig.and(x[i - row] ?? 0, bit);
        const half = aig.xor(sum[i], term);
        [sum[i], carry] = [aig.xor(half, carry), aig.mux(half, carry, term)];
      }
    return sum;
  };
  const [first, second] = [product(a, b)[6], product(b, a)[6]];
  const prover = new Prover(aig);
  assert.is(prover.equal(first, second, 5), undefined);
  assert.is(prover.equal(first, second, 100_000), true);
  const row = [...a, ...b].map((input, i) => input ^ (i % 3 ? 0 : 1));
  const flawed = aig.xor(
    second,
    row.reduce((all, literal) => aig.and(all, literal)),
  );
  assert.is(prover.equal(first, flawed, 100_000), false);
  assert.equal(new Set(prover.example()), new Set(row));
});

test.run();
