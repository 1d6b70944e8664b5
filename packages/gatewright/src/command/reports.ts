import type { ClockTiming, Inferred } from '@gatewright/kernel';
import type { Synthesis } from '../result.ts';
import { counted, table } from './tables.ts';

/** Registers, latches and buffers are counted in bits, and the rest whole. */
function inferenceTotals(inferred: readonly Inferred[]): string {
  const of = (kind: Inferred['kind']): Inferred[] => inferred.filter(each => each.kind === kind);
  const bits = (kind: Inferred['kind']): number => of(kind).reduce((sum, { width }) => sum + width, 0);
  const always = [counted(bits('flip-flop'), 'flip-flop'), counted(bits('latch'), 'latch', 'latches')];
  const others = [
    counted(bits('three-state'), 'three-state buffer'),
    counted(of('memory').length, 'memory', 'memories'),
    counted(of('state-machine').length, 'state machine'),
  ];
  const registers = of('flip-flop').length ? ` in ${counted(of('flip-flop').length, 'register')}` : '';
  return [always[0] + registers, always[1], ...others.filter(text => !text.startsWith('0 '))].join(', ');
}

function clockLine({ clock, period, constraint }: ClockTiming): string {
  const verdict =
    constraint === undefined
      ? ''
      : `, ${period <= constraint ? 'meets' : 'misses'} ${Number(constraint.toFixed(2))} ns`;
  return `${clock}: about ${Math.round(1000 / period)} MHz (${period.toFixed(1)} ns)${verdict}\n`;
}

/** What `synth` prints when it is done. */
export function summaryReport(synthesis: Synthesis, written: readonly string[]): string {
  const { cells, depth } = synthesis.summary();
  const total = Object.values(cells).reduce((sum, count) => sum + count, 0);
  const modules = synthesis.design.bottomUp().length;
  const levels = `depth ${depth}${modules > 1 ? ` within a module, ${modules} modules` : ''}`;
  const rows = Object.entries(cells).map(([type, count]) => [type, String(count).padStart(String(total).length)]);
  return (
    `${synthesis.design.topName}: ${counted(total, 'cell')}, ${levels}\n${table(rows, '  ')}` +
    `inferred ${inferenceTotals(synthesis.inferred)}\n` +
    synthesis.timing
      .filter(({ period }) => period > 0)
      .map(clockLine)
      .join('') +
    (written.length ? `wrote ${written.join(', ')}\n` : 'wrote no file; `-o FILE` names a netlist to write\n')
  );
}

/** What `check` prints: a table for each module that stores or floats anything. */
export function inferenceReport({ design, inferred }: Synthesis): string {
  const modules = new Map<string, string[][]>();
  for (const { module, kind, name, width, span, details } of inferred) {
    const controls = Object.entries(details).map(([key, value]) => `${key}: ${value}`);
    const rows = modules.get(module) ?? [];
    rows.push([kind, name, counted(width, 'bit'), span ? `${span.file}:${span.line}` : '', controls.join(', ')]);
    modules.set(module, rows);
  }
  const sections = [...modules].map(([module, rows]) => `${module}\n${table(rows, '  ')}\n`);
  return `${sections.join('')}${design.topName}: inferred ${inferenceTotals(inferred)}\n`;
}
