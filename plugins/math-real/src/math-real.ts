import type { BuiltIn, BuiltInPackage, Value } from '@gatewright/vhdl-elaboration';
import { type Entry, declareFunction, isNumber } from '@gatewright/vhdl-vectors';

/** Each is the double nearest to the true value, which a quotient of two doubles need not be. */
const CONSTANTS = {
  e: Math.E,
  '1_over_e': 0.36787944117144233,
  pi: Math.PI,
  '2_pi': 2 * Math.PI,
  '1_over_pi': 0.3183098861837907,
  pi_over_2: Math.PI / 2,
  pi_over_3: 1.0471975511965979,
  pi_over_4: Math.PI / 4,
  '3_pi_over_2': 4.71238898038469,
  log_of_2: Math.LN2,
  log_of_10: Math.LN10,
  log2_of_e: Math.LOG2E,
  log10_of_e: Math.LOG10E,
  sqrt_2: Math.SQRT2,
  '1_over_sqrt_2': Math.SQRT1_2,
  sqrt_pi: 1.772453850905516,
  deg_to_rad: 0.017453292519943295,
  rad_to_deg: 57.29577951308232,
};

/** Gives a value that is not finite where the package reports an error. */
type RealFunction = (...args: number[]) => number;

const power: RealFunction = (x, y) => ((x < 0 && y !== 0) || (x === 0 && y <= 0) ? NaN : x ** y);

/** By a rounded quotient, as in simulation, where 3.0 mod 0.3 is zero. The exact `%` would give almost 0.3. */
const modulo: RealFunction = (x, y) => {
  const remainder = x - Math.trunc(x / y) * y;
  return remainder !== 0 && x < 0 !== y < 0 ? remainder + y : remainder;
};

/** The package promises exact zeros at the multiples of pi that it has names for. */
const zeroAt =
  (evaluate: RealFunction, quarterTurns: readonly number[]): RealFunction =>
  x =>
    quarterTurns.includes(Math.abs(x) / CONSTANTS.pi_over_2) ? 0 : evaluate(x);

/** By their parameters, then their names. */
const FUNCTIONS: Readonly<Record<string, Readonly<Record<string, RealFunction>>>> = {
  'x : real': {
    sign: Math.sign,
    ceil: Math.ceil,
    floor: Math.floor,
    round: x => Math.sign(x) * Math.round(Math.abs(x)),
    trunc: Math.trunc,
    sqrt: Math.sqrt,
    cbrt: Math.cbrt,
    exp: Math.exp,
    log: Math.log,
    log2: Math.log2,
    log10: Math.log10,
    sin: zeroAt(Math.sin, [2, 4]),
    cos: zeroAt(Math.cos, [1, 3]),
    tan: zeroAt(Math.tan, [2, 4]),
    arcsin: Math.asin,
    arccos: Math.acos,
    sinh: Math.sinh,
    cosh: Math.cosh,
    tanh: Math.tanh,
    arcsinh: Math.asinh,
    arccosh: Math.acosh,
    arctanh: Math.atanh,
  },
  'x, y : real': {
    '"mod"': modulo,
    '"**"': power,
    realmax: Math.max,
    realmin: Math.min,
  },
  'x : integer; y : real': { '"**"': power },
  'x, base : real': { log: (x, base) => (base > 0 ? Math.log(x) / Math.log(base) : NaN) },
  'y : real': { arctan: Math.atan },
  'y, x : real': { arctan: (y, x) => (x === 0 && y === 0 ? NaN : Math.atan2(y + 0, x)) },
};

const bodyOf =
  (evaluate: RealFunction): BuiltIn =>
  (args, call) => {
    const { name } = call.subprogram;
    if (!args.every(isNumber)) return call.unknowable(`\`${name}\` of a signal`);
    const result = evaluate(...args);
    // Adding zero turns -0 into 0, which VHDL does not tell apart.
    if (Number.isFinite(result)) return result + 0;
    return call.refuse({ code: 'real-domain', message: `\`${name}\` has no value for ${args.join(' and ')}` });
  };

/** L'Ecuyer's two combined linear congruential generators (CACM 31(6), 1988), with the standard's scale factor. */
const GENERATORS = [
  { multiplier: 40014, modulus: 2147483563 },
  { multiplier: 40692, modulus: 2147483399 },
];

const uniform: BuiltIn = (args, call) => {
  const [first, second] = GENERATORS.map(({ multiplier, modulus }, i) => {
    const seed = args[i];
    if (!isNumber(seed)) return undefined;
    if (seed >= modulus)
      call.refuse({ code: 'real-domain', message: `seed ${i + 1} of \`uniform\` must be below ${modulus}` });
    return (seed * multiplier) % modulus;
  });
  const outputs =
    first === undefined || second === undefined
      ? new Array<Value>(3).fill(call.unknowable('a random number whose seed depends on signals'))
      : [first, second, (first - second + (first > second ? 0 : GENERATORS[0].modulus - 1)) * 4.656613e-10];
  outputs.forEach((value, index) => call.output(index, value));
  return undefined;
};

export const mathReal: BuiltInPackage = {
  library: 'ieee',
  name: 'math_real',
  *declarations(): Iterable<Entry> {
    for (const [name, value] of Object.entries(CONSTANTS)) yield `constant math_${name} : real := ${value};`;
    for (const [parameters, functions] of Object.entries(FUNCTIONS))
      for (const [name, evaluate] of Object.entries(functions))
        yield declareFunction(name, parameters, 'real', bodyOf(evaluate));
    yield ['procedure uniform (variable seed1, seed2 : inout positive; variable x : out real);', uniform];
  },
};
