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

test.run();
