import { evaluateFunction } from '@gatewright/cell-library';
import type { Net } from '@gatewright/kernel';
import type { Instance } from '../instances.ts';
import type { Wiring } from '../wiring.ts';
import { InternalCell } from './internal-cell.ts';
import { addWholeMemory } from './memories.ts';
import { addOperator } from './operators.ts';
import { addStorage } from './storage.ts';

const GATES = new Map(
  Object.entries({
    BUF: 'A',
    NOT: '!A',
    AND: 'A & B',
    NAND: '!(A & B)',
    ANDNOT: 'A & !B',
    OR: 'A | B',
    NOR: '!(A | B)',
    ORNOT: 'A | !B',
    XOR: 'A ^ B',
    XNOR: '!(A ^ B)',
    MUX: 'S ? B : A',
    NMUX: '!(S ? B : A)',
    AOI3: '!(A & B | C)',
    OAI3: '!((A | B) & C)',
    AOI4: '!(A & B | C & D)',
    OAI4: '!((A | B) & (C | D))',
  }),
);
const GATE_PINS = ['A', 'B', 'C', 'D', 'S'];

/** Cells that are no hardware. */
const IGNORED = /^\$(scopeinfo|assert|assume|cover|live|fair|check|print|specify[23]|specrule)$/;

function gateOutput(cell: InternalCell): Net | undefined {
  const { builder } = cell.wiring;
  const [, family = ''] = /^\$_([A-Z\d]+)_$/.exec(cell.type) ?? [];
  const [, ways] = /^MUX(4|8|16)$/.exec(family) ?? [];
  if (ways) {
    const bits = (pins: string, count: number): Net[] => Array.from(pins.slice(0, count), pin => cell.bit(pin));
    const choices = bits('ABCDEFGHIJKLMNOP', Number(ways)).map(net => [net]);
    return builder.pick(bits('STUV', Math.log2(Number(ways))), choices)[0];
  }
  if (family === 'TBUF')
    return builder.cell(
      'three-state',
      { data: cell.input('A', 1), enable: cell.input('E', 1) },
      { name: cell.nameBy('Y') },
      1,
    )[0];
  const expression = GATES.get(family);
  if (!expression) return undefined;
  return evaluateFunction<Net>(expression, GATE_PINS, {
    input: index => cell.bit(GATE_PINS[index]),
    not: a => builder.notBit(a),
    and: (a, b) => builder.andBit(a, b),
    or: (a, b) => builder.orBit(a, b),
    xor: (a, b) => builder.xorBit(a, b),
    mux: (select, a, b) => builder.muxBit(select, a, b),
  });
}

/** Adds one of Yosys's internal cells, of the word level or the gate level. */
export function addYosysCell(wiring: Wiring, instance: Instance): void {
  if (IGNORED.test(instance.type)) return;
  const cell = new InternalCell(wiring, instance);
  const gate = gateOutput(cell);
  if (gate !== undefined) return cell.drive('Y', [gate]);
  if (addOperator(cell) || addStorage(cell) || addWholeMemory(cell)) return;
  cell.refuse(
    'it has no hardware form here',
    'in Yosys, lower it with `synth` or `techmap` before writing the netlist',
  );
}
