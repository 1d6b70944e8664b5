import type { Memory, MemoryPort, MemoryShape } from '../block-schema.ts';
import type { CellDefinition } from '../definitions.ts';
import { initPlanes, portLayout } from '../memory-layout.ts';
import type { PinBit } from '../wiring.ts';
import { type Behaviour, allOf, bitName, conditionsOf, indent, vectorOf } from './entity.ts';
import { processOf } from './roles.ts';

/** The clock pin of a port on this cell, which may be the falling-edge variant of the memory's own. */
export const clockOn = (definition: CellDefinition, port: MemoryPort): string | undefined =>
  [port.falling?.clock, port.clock].find(name => definition.pins.some(pin => pin.name === name));

function edgeOf(definition: CellDefinition, port: MemoryPort): string {
  const clock = clockOn(definition, port);
  const { falling } = port;
  if (clock !== port.clock || falling?.cell === definition.name) return `falling_edge(${clock})`;
  if (!falling || falling.cell) return `rising_edge(${clock})`;
  const inverted = allOf(conditionsOf(falling));
  return `((falling_edge(${clock}) and ${inverted}) or (rising_edge(${clock}) and not (${inverted})))`;
}

function initialContents(definition: CellDefinition, memory: Memory, shape: MemoryShape): string[] {
  const planes = initPlanes(definition, memory, shape);
  const list = (numbers: readonly number[]): string => `(${numbers.map((n, i) => `${i} => ${n}`).join(', ')})`;
  return [
    'function contents return words is',
    '  type numbers is array (natural range <>) of natural;',
    ...planes.flatMap(({ parameters, parameterWidth, strides }, i) => [
      `  constant plane_${i} : std_logic_vector(${parameters.length * parameterWidth - 1} downto 0) := ${parameters.toReversed().join(' & ')};`,
      `  constant strides_${i} : numbers := ${list(strides)};`,
    ]),
    "  variable result : words := (others => (others => '0'));",
    '  variable place : natural;',
    'begin',
    "  for n in result'range loop",
    ...planes.flatMap(({ bits, offsets }, i) => [
      '    place := 0;',
      `    for k in strides_${i}'range loop place := place + strides_${i}(k) * (n / 2 ** k mod 2); end loop;`,
      `    ${bits.map((bit, j) => `result(n)(${bit}) := plane_${i}(place + ${offsets[j]});`).join(' ')}`,
    ]),
    '  end loop;',
    '  return result;',
    'end function;',
  ];
}

/** What a port does before any port writes, when it writes, and afterwards. */
function portSteps(definition: CellDefinition, port: MemoryPort, shape: MemoryShape): [string[], string[], string[]] {
  const layout = portLayout(definition, port, shape);
  const is = (bit: PinBit, value: 0 | 1): string => `level(${bitName(definition, bit)}) = '${value}'`;
  const word = `store(to_integer(unsigned(${vectorOf(
    definition,
    layout.address.map(pins => pins[0]),
  )})))`;
  const when = (conditions: readonly string[], body: readonly string[]): string[] => [
    `if ${allOf(conditions)} then`,
    ...indent(body),
    'end if;',
  ];
  const clocked = port.clock ? [edgeOf(definition, port), ...layout.enable.map(bit => is(bit, 1))] : [];
  const enabled = layout.writeEnable.slice(0, 1).map(bit => is(bit, 1));
  const lanes = layout.lanes.map(pins => is(pins[0], port.activeLow.length ? 0 : 1));
  const laneWidth = shape.width / (lanes.length || 1);
  const write = [`word := ${word};`];
  for (let low = 0; low < layout.writeData.length; low += laneWidth) {
    const data = vectorOf(definition, layout.writeData.slice(low, low + laneWidth));
    write.push(
      `if ${lanes[low / laneWidth] ?? 'true'} then word(${low + laneWidth - 1} downto ${low}) := ${data}; end if;`,
    );
  }
  const writes = layout.writeData.length ? when([...clocked, ...enabled], [...write, `${word} := word;`]) : [];
  const read = [
    `word := ${word};`,
    layout.readData.map((bit, i) => `${bitName(definition, bit)} <= word(${i});`).join(' '),
  ];
  if (!layout.readData.length) return [[], writes, []];
  if (port.asynchronousRead) return [[], writes, read];
  const { held, new: through } = port.duringWrite;
  const writing = allOf([...enabled, ...(enabled.length ? [] : [`(${lanes.join(' or ')})`])]);
  return [
    when([...clocked, ...(held ? [`not (${allOf([writing, ...conditionsOf(held)])})`] : [])], read),
    writes,
    through ? when([...clocked, writing, ...conditionsOf(through)], read) : [],
  ];
}

/** One behaviour for each shape. Ports that collide read the old word, whatever the device would give. */
export function memoryBehaviours(definition: CellDefinition, memory: Memory): Behaviour[] {
  const varied = memory.ports
    .flatMap(port => [port.falling, ...Object.values(port.duringWrite)])
    .flatMap(variant => Object.keys(variant?.parameters ?? {}));
  const sensitivity = memory.ports.flatMap(port => [
    ...(port.clock ? [clockOn(definition, port) ?? port.clock] : []),
    ...(port.asynchronousRead ? port.address.map(reference => reference.split('.')[0]) : []),
  ]);
  return memory.shapes.map(shape => {
    const fixed = Object.entries({ ...memory.parameters, ...shape.parameters }).filter(
      ([name]) => !varied.includes(name),
    );
    const steps = memory.ports.map(port => portSteps(definition, port, shape));
    const declarations = [
      `type words is array (0 to ${shape.depth - 1}) of std_logic_vector(${shape.width - 1} downto 0);`,
      ...initialContents(definition, memory, shape),
      'variable store : words := contents;',
      `variable word : std_logic_vector(${shape.width - 1} downto 0);`,
    ];
    const body = [0, 1, 2].flatMap(phase => steps.flatMap(step => step[phase]));
    return {
      conditions: conditionsOf({ parameters: Object.fromEntries(fixed) }),
      statements: processOf(sensitivity, declarations, body),
    };
  });
}
