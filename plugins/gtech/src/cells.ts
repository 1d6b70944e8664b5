/** A cell's pins, in the order of positional association, and its architecture. */
export interface GtechCell {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly declarations?: string;
  readonly statements: string;
}

/** A name without its `GTECH_`. The cell is described only if a design uses the library. */
type Listing = readonly [string, () => GtechCell];

const letters = (count: number): string[] => Array.from('ABCDEFGH'.slice(0, count));

const numbered = (prefix: string, count: number): string[] => Array.from({ length: count }, (_, i) => `${prefix}${i}`);

const combinational = (inputs: readonly string[], functions: Readonly<Record<string, string>>): GtechCell => ({
  inputs,
  outputs: Object.keys(functions),
  statements: Object.entries(functions)
    .map(([pin, value]) => `${pin} <= ${value};`)
    .join('\n'),
});

const MAJORITY = '(A and B) or (A and C) or (B and C)';

/** The cells with one output, Z, and inputs named from A on: their number, and the function. */
const FORMULAS: Readonly<Record<string, readonly [number, string]>> = {
  ZERO: [0, "'0'"],
  ONE: [0, "'1'"],
  BUF: [1, 'A'],
  NOT: [1, 'not A'],
  AND_NOT: [2, 'A and not B'],
  OR_NOT: [2, 'A or not B'],
  MAJ23: [3, MAJORITY],
  AO21: [3, '(A and B) or C'],
  OA21: [3, '(A or B) and C'],
  AO22: [4, '(A and B) or (C and D)'],
  OA22: [4, '(A or B) and (C or D)'],
  AOI21: [3, '(A and B) nor C'],
  OAI21: [3, '(A or B) nand C'],
  AOI22: [4, '(A and B) nor (C and D)'],
  OAI22: [4, '(A or B) nand (C or D)'],
  AOI222: [6, 'not ((A and B) or (C and D) or (E and F))'],
  AOI2N2: [4, '(A and B) nor (C nor D)'],
  OAI2N2: [4, '(A or B) nand (C nand D)'],
};

function* gates(): Iterable<Listing> {
  for (const [name, [count, Z]] of Object.entries(FORMULAS)) yield [name, () => combinational(letters(count), { Z })];
  for (const [operator, inverse] of [
    ['AND', 'NAND'],
    ['OR', 'NOR'],
    ['XOR', 'XNOR'],
  ])
    for (const count of operator === 'XOR' ? [2, 3, 4] : [2, 3, 4, 5, 8])
      for (const [name, prefix] of [
        [operator, ''],
        [inverse, 'not '],
      ])
        yield [
          name + count,
          () => combinational(letters(count), { Z: `${prefix}(${letters(count).join(` ${operator} `)})` }),
        ];
  yield ['ADD_AB', () => combinational(letters(2), { S: 'A xor B', COUT: 'A and B' })];
  yield ['ADD_ABC', () => combinational(letters(3), { S: 'A xor B xor C', COUT: MAJORITY })];
  yield ['TBUF', () => combinational(['A', 'E'], { Z: "A when E = '1' else 'Z'" })];
}

/** The first select is the least significant. */
function multiplexer(data: readonly string[], selects: readonly string[], prefix = ''): GtechCell {
  const condition = (index: number): string =>
    selects.map((pin, bit) => `${pin} = '${(index >> bit) & 1}'`).join(' and ');
  const choices = data.map((pin, index) => prefix + pin + (index ? ` when ${condition(index)}` : ''));
  return combinational([...data, ...selects], { Z: choices.reverse().join(' else ') });
}

interface Storage {
  /** The pins before the asynchronous ones. */
  readonly inputs: readonly string[];
  /** Active low, in order of priority: CD clears and SD sets. */
  readonly asynchronous: readonly string[];
  readonly condition: string;
  /** The next value of each bit, by the suffix of its output pins. */
  readonly next: Readonly<Record<string, string>>;
  readonly outputs?: readonly string[];
}

function storage({ inputs, asynchronous, condition, next, outputs = ['Q', 'QN'] }: Storage): GtechCell {
  const suffixes = Object.keys(next);
  const pins = [...inputs, ...asynchronous];
  const overrides = asynchronous.map(pin => `if ${pin} = '0' then state$ <= '${pin === 'SD' ? 1 : 0}'; els`).join('');
  const bit = (suffix: string): string =>
    `process (${pins.join(', ')}) begin ${overrides}if ${condition} then state$ <= ${next[suffix]}; end if; end process;
${outputs.map(pin => `${pin}$ <= ${pin === 'QN' ? 'not ' : ''}state$;`).join(' ')}`.replaceAll('$', suffix);
  return {
    inputs: pins,
    outputs: outputs.flatMap(pin => suffixes.map(suffix => pin + suffix)),
    declarations: `signal ${suffixes.map(suffix => `state${suffix}`).join(', ')} : std_logic;`,
    statements: suffixes.map(bit).join('\n'),
  };
}

function* flipFlops(): Iterable<Listing> {
  const condition = "CP'event and CP = '1'";
  for (const [variant, asynchronous] of Object.entries({ 1: [], 2: ['CD'], 3: ['CD', 'SD'], 4: ['SD'] })) {
    const kinds = [
      { name: 'FD', data: ['D'], next: 'D' },
      { name: 'FJK', data: ['J', 'K'], next: '(J and not state) or (state and not K)' },
    ];
    for (const { name, data, next } of kinds) {
      const scanned = `(TE and TI) or (not TE and (${next}))`;
      yield [name + variant, () => storage({ inputs: [...data, 'CP'], asynchronous, condition, next: { '': next } })];
      yield [
        `${name}${variant}S`,
        () => storage({ inputs: [...data, 'TI', 'TE', 'CP'], asynchronous, condition, next: { '': scanned } }),
      ];
    }
    for (const width of [4, 8])
      yield [
        `FD${variant}${width}`,
        () => {
          const data = numbered('D', width);
          return storage({
            inputs: [...data, 'CP'],
            asynchronous,
            condition,
            next: Object.fromEntries(data.entries()),
          });
        },
      ];
  }
}

function* latches(): Iterable<Listing> {
  const latch = (gate: 'G' | 'GN', asynchronous: readonly string[], outputs?: readonly string[]) => (): GtechCell =>
    storage({
      inputs: ['D', gate],
      asynchronous,
      condition: `${gate} = '${gate === 'G' ? 1 : 0}'`,
      next: { '': 'D' },
      outputs,
    });
  yield ['LD1', latch('G', [])];
  yield ['LD2', latch('GN', [])];
  yield ['LD2_1', latch('GN', [], ['Q'])];
  yield ['LD3', latch('G', ['CD'])];
  yield ['LD4', latch('GN', ['CD'])];
  yield ['LD4_1', latch('GN', ['CD'], ['Q'])];
}

export function* cells(): Iterable<Listing> {
  yield* gates();
  yield ['MUX2', () => multiplexer(letters(2), ['S'])];
  yield ['MUXI2', () => multiplexer(letters(2), ['S'], 'not ')];
  yield ['MUX4', () => multiplexer(numbered('D', 4), letters(2))];
  yield ['MUX8', () => multiplexer(numbered('D', 8), letters(3))];
  yield* flipFlops();
  yield* latches();
}
