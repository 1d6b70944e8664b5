import type { Multiplier, ShiftRegister } from '../block-schema.ts';
import type { CellDefinition, Role } from '../definitions.ts';
import { evaluateFunction } from '../gate-function.ts';
import type { Carry, FlipFlop, Latch } from '../schema.ts';
import { type Variant, withVariant } from '../values.ts';
import { pinBits } from '../wiring.ts';
import { type Behaviour, allOf, bitName, conditionsOf, indent, vectorOf } from './entity.ts';

export const processOf = (
  sensitivity: readonly string[],
  declarations: readonly string[],
  body: readonly string[],
): string[] => [
  `process (${[...new Set(sensitivity)].join(', ')})`,
  ...indent(declarations),
  'begin',
  ...indent(body),
  'end process;',
];

const inputsOf = ({ pins }: CellDefinition): string[] =>
  pins.filter(pin => pin.direction === 'in').map(pin => pin.name);

/** An undefined control is inactive, whichever level is active. */
const isActive = (pin: string, low: boolean): string => `to_x01(${pin}) = '${low ? 0 : 1}'`;

const numberOn = (definition: CellDefinition, pins: readonly string[]): string =>
  `to_integer(unsigned(${vectorOf(definition, pinBits(definition, pins))}))`;

/** Whether a cell is set up as `variant` says, by its generics and by the levels on its pins. */
const isVariant = (variant: Variant): string =>
  allOf([...conditionsOf(variant), ...Object.entries(variant.ties).map(([pin, tie]) => `level(${pin}) = '${tie}'`)]);

function chain(branches: readonly (readonly [string | undefined, ...string[]])[]): string[] {
  const used = branches.filter(([condition]) => condition !== undefined);
  const lines = used.flatMap(([condition, ...body], i) => [`${i ? 'elsif' : 'if'} ${condition} then`, ...indent(body)]);
  return [...lines, 'end if;'];
}

function storage(use: FlipFlop | Latch, edge?: 'rising' | 'falling'): string[] {
  const pins: Partial<FlipFlop['pins']> = use.pins;
  const active = (purpose: (typeof use.activeLow)[number]): string | undefined => {
    const pin = pins[purpose];
    return pin && isActive(pin, use.activeLow.includes(purpose));
  };
  const enabled = active('enable') ?? 'true';
  const gated = 'enableGatesReset' in use && use.enableGatesReset;
  const sync = (condition: string | undefined): string | undefined =>
    condition && (gated ? `${condition} and ${enabled}` : condition);
  const load = `state := level(${pins.data});`;
  const clocked = chain([
    [sync(active('syncReset')), "state := '0';"],
    [sync(active('syncSet')), "state := '1';"],
    [enabled, load],
  ]);
  const initial =
    typeof use.powerUp === 'object'
      ? `${use.powerUp.parameter}(${use.powerUp.parameter}'left)`
      : `'${use.powerUp ?? 0}'`;
  const sensitivity = [...(edge ? [pins.clock] : [pins.enable, pins.data]), pins.asyncReset, pins.asyncSet];
  return processOf(
    sensitivity.filter(pin => pin !== undefined),
    [`variable state : std_logic := ${initial};`],
    [
      ...chain([
        [active('asyncReset'), "state := '0';"],
        [active('asyncSet'), "state := '1';"],
        edge ? [`${edge}_edge(${pins.clock})`, ...clocked] : [enabled, load],
      ]),
      `${pins.output} <= state;`,
    ],
  );
}

function carryChain(definition: CellDefinition, { pins, bits, subtract, carryOutWidth }: Carry): string[] {
  const at = (references: readonly string[] | undefined, i: number): string =>
    bitName(definition, pinBits(definition, references ?? [])[i]);
  const body = [`ripple := level(${pins.carryIn})${pins.carryStart ? ` or level(${pins.carryStart})` : ''};`];
  if (subtract) body.push("invert := '0';", `if ${isVariant(subtract)} then invert := '1'; end if;`);
  for (let i = 0; i < bits; i++) {
    const differ = pins.a ? `level(${at(pins.a, i)}) xor level(${at(pins.b, i)})` : `level(${at(pins.propagate, i)})`;
    body.push(`differ := ${differ}${subtract ? ' xor invert' : ''};`);
    if (pins.sum) body.push(`${at(pins.sum, i)} <= differ xor ripple;`);
    body.push(`if differ = '0' then ripple := level(${at(pins.a ?? pins.generate, i)}); end if;`);
    if (i >= bits - carryOutWidth) body.push(`${at([pins.carryOut], i - bits + carryOutWidth)} <= ripple;`);
  }
  return processOf(inputsOf(definition), [`variable ripple, differ${subtract ? ', invert' : ''} : std_logic;`], body);
}

function shiftRegister(definition: CellDefinition, { pins, depth, init }: ShiftRegister): string[] {
  return processOf(
    [pins.clock, ...pins.address],
    [`variable stages : std_logic_vector(${depth - 1} downto 0) := ${init};`],
    [
      `if rising_edge(${pins.clock}) and ${isActive(pins.enable, false)} then`,
      `  stages := stages(${depth - 2} downto 0) & level(${pins.data});`,
      'end if;',
      `${pins.output} <= stages(${numberOn(definition, pins.address)});`,
    ],
  );
}

function statementsOf(definition: CellDefinition, role: Role): string[] {
  const { kind, use } = role;
  switch (kind) {
    case 'lut':
      return processOf(
        use.inputs,
        [
          `constant truth : std_logic_vector(${2 ** use.inputs.length - 1} downto 0) := ${use.table};`,
          'variable row : natural;',
        ],
        [
          'row := 0;',
          ...use.inputs.map((pin, i) => `if ${isActive(pin, false)} then row := row + ${2 ** i}; end if;`),
          `${use.output} <= truth(row);`,
        ],
      );
    case 'mux':
      return [
        `${use.pins.output} <= level(${use.pins.whenTrue}) when ${isActive(use.pins.select, false)} else level(${use.pins.whenFalse});`,
      ];
    case 'gate': {
      const value = evaluateFunction<string>(use.function, use.inputs, {
        input: index => `level(${use.inputs[index]})`,
        not: a => `(not ${a})`,
        and: (a, b) => `(${a} and ${b})`,
        or: (a, b) => `(${a} or ${b})`,
        xor: (a, b) => `(${a} xor ${b})`,
        mux: (select, whenTrue, whenFalse) => `((${select} and ${whenTrue}) or (not ${select} and ${whenFalse}))`,
      });
      return [`${use.output} <= ${value};`];
    }
    case 'carry':
      return carryChain(definition, use);
    case 'flip-flop':
      return storage(use, role.edge);
    case 'latch':
      return storage(use);
    case 'shift-register':
      return shiftRegister(definition, use);
    case 'buffer':
      return [`${use.pins.output} <= level(${use.pins.input});`];
    case 'three-state':
    case 'bidirectional': {
      const driving = isActive(use.pins.enable, use.activeLow.includes('enable'));
      const drive = `level(${use.pins.data}) when ${driving} else 'Z';`;
      if (kind === 'three-state') return [`${use.pins.output} <= ${drive}`];
      return [`${use.pins.pad} <= ${drive}`, `${use.pins.received} <= level(${use.pins.pad});`];
    }
  }
}

/** A generic that a variant changes is tested by the statements, and so is no condition of the whole. */
function sharedConditions(use: Variant, variants: readonly (Variant | undefined)[]): string[] {
  const fixed = Object.entries(use.parameters).filter(
    ([name]) => !variants.some(each => each && name in each.parameters),
  );
  return conditionsOf({ parameters: Object.fromEntries(fixed) });
}

export function behaviourOf(definition: CellDefinition, role: Role): Behaviour {
  const conditions = sharedConditions(role.use, role.kind === 'carry' ? [role.use.subtract] : []);
  // A falling-edge variant's own generics tell it from the rising one, which leaves them at their defaults.
  if (
    role.kind === 'flip-flop' &&
    role.edge === 'rising' &&
    role.use.falling &&
    withVariant(role.use, role.use.falling).cell === role.use.cell
  )
    conditions.push(`not (${allOf(conditionsOf(role.use.falling))})`);
  return { conditions, statements: statementsOf(definition, role) };
}

export function multiplierBehaviour(definition: CellDefinition, use: Multiplier): Behaviour {
  const [a, b, product] = [use.pins.a, use.pins.b, use.pins.product].map(pins => pinBits(definition, pins));
  const operand = (name: string, bits: typeof a, unsigned: Variant | undefined): string[] => [
    `${name} := resize(signed(${vectorOf(definition, bits)}), ${bits.length + 1});`,
    ...(unsigned ? [`if ${isVariant(unsigned)} then ${name}(${bits.length}) := '0'; end if;`] : []),
  ];
  const statements = processOf(
    inputsOf(definition),
    [
      `variable first : signed(${a.length} downto 0);`,
      `variable second : signed(${b.length} downto 0);`,
      `variable result : signed(${product.length + 1} downto 0);`,
    ],
    [
      ...operand('first', a, use.unsignedA),
      ...operand('second', b, use.unsignedB),
      "result := resize(first * second, result'length);",
      ...product.map((bit, i) => `${bitName(definition, bit)} <= result(${i});`),
    ],
  );
  return { conditions: sharedConditions(use, [use.unsignedA, use.unsignedB]), statements };
}
