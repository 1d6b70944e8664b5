import { diagnose } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { overloadsOf } from './overloads.ts';
import { assertShowsAsGhdl, benchOf } from './probe.ts';

const USES = 'ieee.math_real.all';

/** The package asks only six digits of an implementation, and GHDL's iterates to about nine. */
const TOLERANCE = 1e-7;

const ANY = ['-7.5', '-2.5', '-0.375', '0.5', '0.9', '2.5', '3.0'];
const POSITIVE = ['0.001', '0.5', '1.0', '8.0', '1000.0'];
const FRACTIONS = ['-0.9', '0.0', '0.25'];
const DOMAINS: Readonly<Record<string, readonly string[]>> = {
  sqrt: POSITIVE,
  log: ['0.001', '0.5', '8.0', '1000.0'],
  log2: POSITIVE,
  log10: POSITIVE,
  arcsin: FRACTIONS,
  arccos: FRACTIONS,
  arctanh: FRACTIONS,
  arccosh: ['1.0', '2.5'],
  '"**"': ['0.5', '2.0', '3.5'],
};

test("each function of math_real gives what GHDL's does", async () => {
  const statements = (await overloadsOf('math_real', '08')).flatMap(({ name, parameters }) =>
    parameters
      .map(({ type }) => (type === 'integer' ? ['2', '7'] : (DOMAINS[name] ?? ANY)))
      .reduce<string[][]>((lists, values) => lists.flatMap(list => values.map(value => [...list, value])), [[]])
      .map(args => `show(string'("${name.replaceAll('"', '')} ${args}")); show(real'(${name}(${args})));`),
  );
  await assertShowsAsGhdl(benchOf(USES, '', statements.join('\n')), '08', TOLERANCE);
});

test('constants, exact cases and the sequence of uniform agree to the last bit', async () => {
  const constants = `e 1_over_e pi 2_pi 1_over_pi pi_over_2 pi_over_3 pi_over_4 3_pi_over_2 log_of_2 log_of_10 log2_of_e
    log10_of_e sqrt_2 1_over_sqrt_2 sqrt_pi deg_to_rad rad_to_deg`;
  const statements = `${constants.replace(/\w+/g, 'show(math_$&);')}
    for n in 0 to 30 loop show(log2(2.0 ** n)); show(integer(ceil(log2(2.0 ** n + 1.0)))); end loop;
    for n in 1 to 50 loop uniform(a, b, x); show(a); show(b); show(x); end loop;`;
  await assertShowsAsGhdl(benchOf(USES, 'variable a, b : positive := 7; variable x : real;', statements), '08', 2e-16);
});

test('a logarithm of zero is an error at the call', async () => {
  const [problem] = await diagnose(`library ieee; use ${USES};
    entity e is port (y : out integer); end;
    architecture a of e is begin y <= integer(log2(0.0)); end;`);
  assert.equal([problem.code, problem.span?.line], ['real-domain', 3]);
});

test.run();
