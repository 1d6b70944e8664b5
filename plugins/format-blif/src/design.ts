import { type Attributes, type Bits, type Constant, type Net, ONE, type Run, X, ZERO } from '@gatewright/kernel';
import {
  type CellModule,
  type FlipFlop,
  type NameRules,
  type StoredBit,
  type WrittenCell,
  cellModules,
  netLabels,
  plainName,
  realText,
  yosysCells,
} from '@gatewright/netlist-writing';

/** `#` starts a comment, a backslash joins lines, `=` joins a pin to its net, and a leading `$` is Yosys's own. */
const NAME_RULES: NameRules = {
  legalise: wanted => plainName(wanted).replace(/^[$.]|[#\\=]/g, '_'),
  ignoresCase: false,
};

/** Disjoint cubes that cover a table's ones, the lowest input first. */
function cover(table: Bits): string[] {
  if (table.length === 1) return table === '1' ? [''] : [];
  const [high, low] = [table.slice(0, table.length / 2), table.slice(table.length / 2)];
  if (high === low) return cover(low).map(cube => `${cube}-`);
  return [...cover(low).map(cube => `${cube}0`), ...cover(high).map(cube => `${cube}1`)];
}

function logic(table: Bits, inputs: readonly string[], output: string): string {
  // ABC takes a cover with no rows to have no inputs.
  if (!table.includes('1')) return `.names ${output}`;
  return [`.names ${[...inputs, output].join(' ')}`, ...cover(table).map(cube => `${cube} 1`.trimStart())].join('\n');
}

function constant(value: Constant): string {
  if (typeof value === 'string') return `"${value.replace(/[^ -~]|["#]/g, '_')}"`;
  if (typeof value === 'object') return 'bits' in value ? value.bits || '0' : `"${realText(value.real)}"`;
  const width = Number(value) === (Number(value) | 0) ? 32 : 64;
  return BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, '0');
}

const settings = (keyword: string, values: Attributes | undefined): string[] =>
  Object.entries(values ?? {}).map(([name, value]) => `${keyword} ${NAME_RULES.legalise(name)} ${constant(value)}`);

const isPlain = ({ clear, set }: StoredBit): boolean => clear === ZERO && set === ZERO;

class Model {
  private readonly lines: string[] = [];
  private readonly spelled = new Map<Net, string>();
  private readonly labels: Map<Net, string>;

  constructor(
    private readonly module: CellModule,
    private readonly modules: ReadonlyMap<string, CellModule>,
  ) {
    this.labels = netLabels(module.netlist);
  }

  text(): string {
    const { lines, net } = this;
    const { name, netlist, instances, names } = this.module;
    lines.push(`.model ${name}`);
    this.addPorts();
    for (const { table, inputs, output } of netlist.gates) lines.push(logic(table, inputs.map(net), net(output)));
    for (const bit of netlist.flipFlops.filter(isPlain))
      this.addLatch(bit, this.nextValue(bit), `${bit.edge === 'rising' ? 're' : 'fe'} ${net(bit.clock)}`);
    for (const bit of netlist.latches.filter(isPlain)) this.addLatch(bit, net(bit.data), `ah ${net(bit.enable)}`);
    const [flipFlops, latches] = [
      netlist.flipFlops.filter(bit => !isPlain(bit)),
      netlist.latches.filter(bit => !isPlain(bit)),
    ];
    for (const cell of [...instances, ...yosysCells({ ...netlist, gates: [], flipFlops, latches }, names)])
      this.addCell(cell);
    return `${lines.join('\n')}\n.end\n`;
  }

  private readonly net = (net: Net): string => {
    const wire = this.module.wireOf(net);
    let name = this.spelled.get(wire);
    if (!name) {
      name = this.module.names.claim(wire <= ONE ? ['zero', 'one'][wire] : (this.labels.get(wire) ?? `n${wire}`));
      this.spelled.set(wire, name);
      if (wire <= ONE) this.lines.push(logic(String(wire), [], name));
    }
    return name;
  };

  private addPorts(): void {
    const { ports, wireOf } = this.module;
    const [inputs, outputs] = ['out', 'in'].map(other => ports.filter(({ port }) => port.direction !== other));
    for (const [keyword, listed] of Object.entries({ inputs, outputs }))
      if (listed.length) this.lines.push(`.${keyword} ${listed.flatMap(port => port.bitNames).join(' ')}`);
    const inOrder = [...ports.filter(({ port }) => port.direction === 'in'), ...outputs];
    for (const { nets, bitNames } of inOrder)
      for (const [bit, wire] of nets.map(wireOf).entries())
        if (wire <= ONE || this.spelled.has(wire)) this.lines.push(logic('10', [this.net(wire)], bitNames[bit]));
        else this.spelled.set(wire, bitNames[bit]);
  }

  /** A `.latch` has neither an enable nor a reset, so they become logic. */
  private nextValue({ data, enable, syncReset, resetValue, output }: FlipFlop): string {
    const { net } = this;
    const through = (table: Bits, inputs: string[]): string => {
      const result = this.module.names.claim(`${net(output)}_next`);
      this.lines.push(logic(table, inputs, result));
      return result;
    };
    const enabled = enable === ONE ? net(data) : through('11001010', [net(output), net(data), net(enable)]);
    return syncReset === ZERO ? enabled : through(resetValue === ONE ? '1110' : '0010', [enabled, net(syncReset)]);
  }

  private addLatch({ output, init }: StoredBit, data: string, control: string): void {
    this.lines.push(`.latch ${data} ${this.net(output)} ${control} ${init === X ? 2 : init}`);
  }

  private addCell({ name, type, parameters, attributes, pins }: WrittenCell): void {
    const ports = this.modules.get(type)?.ports;
    const connections = pins.flatMap(([pin, , nets]) => {
      const formals = ports?.find(port => port.name === pin)?.bitNames;
      return nets.map(
        (net, bit) => ` ${formals?.[bit] ?? (nets.length > 1 ? `${pin}[${bit}]` : pin)}=${this.net(net)}`,
      );
    });
    this.lines.push(`.subckt ${type}${connections.join('')}`);
    // ABC reads hierarchy, but not the extensions.
    if (!ports)
      this.lines.push(
        ...(name ? [`.cname ${name}`] : []),
        ...settings('.attr', attributes),
        ...settings('.param', parameters),
      );
  }
}

export function writeBlif(run: Run): string {
  const modules = cellModules(run, NAME_RULES);
  const stored = modules.flatMap(({ netlist }) => [...netlist.flipFlops, ...netlist.latches]);
  const lost = stored.find(bit => !isPlain(bit) && bit.init !== X);
  if (lost)
    run.warn({
      code: 'blif-initial-value',
      message: `BLIF cannot hold the initial value of \`${lost.name}\`, or of any register with an asynchronous control`,
      help: 'assert the reset at power-up, or write Verilog or JSON',
    });
  const byName = new Map(modules.map(module => [module.name, module]));
  // The first model is the top.
  return ['# Written by Gatewright.\n', ...modules.toReversed().map(module => new Model(module, byName).text())].join(
    '\n',
  );
}
