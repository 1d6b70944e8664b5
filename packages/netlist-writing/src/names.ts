import { type Design, type Module, type Net, type Port, isConstant } from '@gatewright/kernel';
import type { Netlist } from './netlist.ts';
import { bitName } from './storage.ts';

/** What a format allows in a name. */
export interface NameRules {
  /** The nearest name that the format can hold. Must still be legal with `_2` after it. */
  legalise(wanted: string): string;
  readonly ignoresCase: boolean;
}

/** Hands out names that are legal and differ from each other. */
export class Namespace {
  /** For each name given out, the last suffix that was tried on it. */
  private readonly taken = new Map<string, number>();

  constructor(
    private readonly rules: NameRules,
    reserved: Iterable<string> = [],
  ) {
    for (const name of reserved) this.taken.set(this.key(name), 1);
  }

  claim(wanted: string): string {
    const stem = this.rules.legalise(wanted);
    let suffix = this.taken.get(this.key(stem));
    let name = stem;
    if (suffix) {
      while (this.taken.has(this.key(name))) name = `${stem}_${++suffix}`;
      this.taken.set(this.key(stem), suffix);
    }
    this.taken.set(this.key(name), 1);
    return name;
  }

  /** Names that need no change come first, so that no other is respelled into one of them. */
  claimAll(wanted: readonly string[]): string[] {
    const kept = wanted.map(name => (this.rules.legalise(name) === name ? this.claim(name) : undefined));
    return kept.map((name, i) => name ?? this.claim(wanted[i]));
  }

  private key(name: string): string {
    return this.rules.ignoresCase ? name.toLowerCase() : name;
  }
}

/** A source name without the backslashes of a VHDL extended identifier, in printable ASCII with no spaces. */
export const plainName = (name: string): string =>
  name
    .replace(/\\((?:[^\\]|\\\\)+)\\/g, (_, inside: string) => inside.replaceAll('\\\\', '\\'))
    .replace(/[^!-~]/g, '_') || '_';

/** The modules to write, each after those it instantiates. The top goes by its entity's name. */
export function namedModules(design: Design, rules: NameRules): { module: Module; name: string }[] {
  const modules = design.bottomUp();
  const topName = rules.legalise(design.top.origin?.name ?? design.topName);
  const primitives = modules.flatMap(module => module.cellsOf('primitive').map(cell => cell.params.type));
  const names = new Namespace(rules, [topName, ...new Set(primitives)]);
  return modules.map(module => ({ module, name: module === design.top ? topName : names.claim(module.name) }));
}

/** The indexes of a port's highest and lowest bits, as declared where it is a vector of bits; undefined for a scalar. */
export function portRange({ shape, width }: Port): { left: number; right: number } | undefined {
  const dimension = shape?.kind === 'array' && shape.dimensions.length === 1 ? shape.dimensions[0] : undefined;
  if (!dimension || dimension.length !== width || dimension.indexType)
    return width > 1 ? { left: width - 1, right: 0 } : undefined;
  return { left: dimension.left, right: dimension.left + (dimension.ascending ? width - 1 : 1 - width) };
}

/** The declared index of bit number `bit` of a port. */
export const indexIn = ({ left, right }: { left: number; right: number }, bit: number): number =>
  right + (left < right ? -bit : bit);

/** The source name that suits each net best, such as `count[3]`. `rename` gives the name that a whole signal goes by. */
export function netLabels(netlist: Netlist, rename: (signal: string) => string = signal => signal): Map<Net, string> {
  const names = new Map<Net, string>();
  for (const { name, nets } of netlist.labels) {
    let signal: string | undefined;
    for (const [bit, net] of nets.entries())
      if (!isConstant(net) && !names.has(net)) names.set(net, bitName((signal ??= rename(name)), bit, nets.length));
  }
  for (const { name, output } of [...netlist.flipFlops, ...netlist.latches])
    if (name && !names.has(output)) names.set(output, name.replace(/^[^[]*/, rename));
  return names;
}
