import type { Library } from '@gatewright/cell-library';
import type { Builder, Cell, Net, Schemas } from '@gatewright/kernel';
import { Conditions } from '@gatewright/storage-analysis';
import { styleOf } from '../memories.ts';
import { foldAddressRegister } from './address-register.ts';
import { type Readers, consumersOf, readersOf, unmask } from './consumers.ts';
import { OutputRegister } from './output-register.ts';
import { ReadPort } from './read-port.ts';
import { retime } from './retiming.ts';
import { joinRoms } from './rom-columns.ts';
import { dropSparePorts } from './spare-ports.ts';

/** The sizes in bits from which a block RAM is worth some flip-flops, by what would be used in its place. */
const LEAST_BITS = { flipFlops: 256, logic: 1024, lutRam: 2048 };

/**
 * How much may be added to get a clocked read: nothing, a few flip-flops, or whatever it takes, because the only
 * alternative is a flip-flop for each bit.
 */
type Budget = 'none' | 'some' | 'much';

function budgetFor({ params, attributes }: Cell<'memory'>, library: Library): Budget {
  const types = library.memories();
  const style = styleOf(attributes);
  if (style === 'logic' || types.every(type => type.style === 'distributed')) return 'none';
  if (style === 'block') return 'much';
  const bits = params.depth * params.wordWidth;
  if (!params.writes.length) return bits >= LEAST_BITS.logic ? 'some' : 'none';
  if (types.some(type => type.style === 'distributed')) return !style && bits >= LEAST_BITS.lutRam ? 'some' : 'none';
  return bits >= LEAST_BITS.flipFlops ? 'much' : 'none';
}

/** Gives read ports a clock, trying the cheaper ways first. */
export class Folder {
  private conditions: Conditions;

  constructor(
    private readonly builder: Builder,
    private readonly schemas: Schemas,
    private readonly library: Library,
  ) {
    this.conditions = new Conditions(builder, schemas);
  }

  run(): void {
    dropSparePorts(this.builder.module);
    this.inRounds((port, budget, readers, claim) => this.foldOutput(port, budget, readers, claim));
    this.inRounds((port, budget) => {
      const withReset = budget === 'much' || !port.writes.length;
      return budget !== 'none' && foldAddressRegister(this.builder, port, withReset);
    });
    this.inRounds(
      (port, budget, readers, claim) => budget === 'much' && retime(this.builder, this.schemas, port, readers, claim),
    );
    joinRoms(this.builder.module);
  }

  /** Folding one port changes the flip-flops around it, so a port that cannot `claim` its own waits for the next round. */
  private inRounds(
    fold: (port: ReadPort, budget: Budget, readers: Readers, claim: (nets: readonly Net[]) => boolean) => boolean,
  ): void {
    const { builder } = this;
    const { module } = builder;
    for (;;) {
      const conditions = (this.conditions = new Conditions(builder, this.schemas));
      const ports = module
        .cellsOf('memory')
        .flatMap(memory => memory.params.reads.flatMap((read, i) => (read.clock ? [] : [{ memory, i }])));
      if (!ports.length) return;
      const readers = readersOf(module);
      const claimed = new Set<Net>();
      const claim = (nets: readonly Net[]): boolean =>
        !nets.some(net => claimed.has(net)) && nets.every(net => claimed.add(net));
      const folded = ports.filter(({ memory, i }) => {
        builder.span = memory.span;
        return fold(new ReadPort(builder, conditions, memory, i), budgetFor(memory, this.library), readers, claim);
      });
      if (!folded.length) return;
      module.sweep();
    }
  }

  private foldOutput(
    port: ReadPort,
    budget: Budget,
    readers: Readers,
    claim: (nets: readonly Net[]) => boolean,
  ): boolean {
    const consumers = consumersOf(readers, port.memory, port.data);
    if (!consumers) return false;
    if (!claim([...consumers.registers].flatMap(([{ output }, bits]) => bits.map(bit => output[bit])))) return false;
    if (consumers.gates.size) return budget !== 'none' && unmask(this.builder, consumers.gates, consumers.carriers);
    const register = new OutputRegister(this.builder, this.conditions, port, consumers);
    if (!register.hasOneClock) return false;
    if (register.absorb()) return true;
    if (budget !== 'none') register.bypass();
    return budget !== 'none';
  }
}
