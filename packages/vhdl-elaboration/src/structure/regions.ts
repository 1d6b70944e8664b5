import { isRefusal } from '@gatewright/kernel';
import type {
  BlockConfiguration,
  Choice,
  ConcurrentStatement,
  GenerateBranch,
  Named,
  Region,
} from '@gatewright/vhdl-analysis';
import { evaluate, refuseRunTime, staticNumber } from '../expressions/evaluation.ts';
import { STEPS_OF, checkLength, spend } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { declare } from '../scope/declarations.ts';
import { Frame } from '../scope/frames.ts';
import { baseOf, rangeOf } from '../scope/subtypes.ts';
import { Writes } from '../scope/writes.ts';
import { toText } from '../standard/images.ts';
import { staticAlternative } from '../statements/cases.ts';
import { drive, elaborateProcess } from '../statements/processes.ts';
import { conditionOf } from '../control/conditions.ts';
import { truthValue } from '../standard/logical.ts';
import { contains, isStatic, lengthOf } from '../values/values.ts';
import { hintsOfLabel } from './attributes.ts';
import { grouped } from './grouping.ts';
import { elaborateInstance } from './instances.ts';
import { bindGenerics, connectInPlace, formalPorts } from './interfaces.ts';

type Of<K extends ConcurrentStatement['kind']> = Extract<ConcurrentStatement, { kind: K }>;

export function declareAll(m: Machine, region: Region, writes = new Writes(walk => walk.region(region))): void {
  for (const declaration of region.declarations) {
    declare(m, declaration, writes);
    spend(m, STEPS_OF.concurrentStatement, declaration.span);
  }
}

/** An error in one statement does not hide those in the others. */
export function elaborateStatements(
  m: Machine,
  { statements }: Region,
  configuration: BlockConfiguration | undefined,
): void {
  const { frame, prefix } = m;
  for (const statement of statements) {
    try {
      m.builder.span = statement.span;
      const { label } = statement;
      if (label && m.elaboration.groups.has(label.key) && statement.kind !== 'instance')
        grouped(m, label, () => elaborateStatement(m, statement, configuration));
      else elaborateStatement(m, statement, configuration);
      spend(m, STEPS_OF.concurrentStatement, statement.span);
    } catch (thrown) {
      if (!isRefusal(thrown)) throw thrown;
      m.elaboration.recover(thrown);
      [m.frame, m.prefix] = [frame, prefix];
    }
  }
}

function nested(
  m: Machine,
  name: string,
  region: Region,
  frame: Frame,
  configuration: BlockConfiguration | undefined,
): void {
  const [prefix, hints] = [m.prefix, m.hints.length];
  m.elaboration.externalNames?.addRegion(m, `${prefix}${name}.`, frame);
  m.prefix += `${name}.`;
  m.within(frame, () => {
    declareAll(m, region);
    elaborateStatements(m, region, configuration);
  });
  m.prefix = prefix;
  m.hints.length = hints;
}

function configurationOf(
  outer: BlockConfiguration | undefined,
  label: Named,
  applies: (only: Choice | string) => boolean,
): BlockConfiguration | undefined {
  return outer?.blocks.find(block => block.label === label.key && (block.only === undefined || applies(block.only)))
    ?.configuration;
}

function elaborateBlock(m: Machine, block: Of<'block'>, configuration: BlockConfiguration | undefined): void {
  const { label, guard, span } = block;
  const frame = new Frame(m.frame);
  const expression = guard?.value;
  // The guard stays an expression, not a signal, so that an edge in it reaches the assignments that it guards.
  if (guard && expression)
    drive(
      m,
      () =>
        void frame.bindings.set(
          guard,
          m.slot(truthValue(conditionOf(m, expression).net), baseOf(m, guard.subtype.type)),
        ),
    );
  bindGenerics(m, block.generics, block.genericMap, frame, span);
  connectInPlace(m, formalPorts(m, block.ports, block.portMap, frame), frame);
  const hints = m.hints.length;
  m.hints.push(...hintsOfLabel(m, label));
  nested(
    m,
    label.name,
    block,
    frame,
    configurationOf(configuration, label, () => true),
  );
  m.hints.length = hints;
}

function elaborateFor(m: Machine, generate: Of<'for-generate'>, configuration: BlockConfiguration | undefined): void {
  const { label, parameter, range, span } = generate;
  const bounds = rangeOf(m, range);
  const count = lengthOf(bounds);
  m.elaboration.observe?.({ kind: 'loop', span: range.span, length: count, runTime: false });
  checkLength(m, 'generate', count, span);
  const base = baseOf(m, range.type);
  for (let i = 0; i < count; i++) {
    spend(m, STEPS_OF.generatedCopy, span);
    const value = bounds.ascending ? bounds.left + i : bounds.left - i;
    const frame = new Frame(m.frame);
    frame.bindings.set(parameter, m.slot(value, base.kind === 'scalar' ? { ...base, range: bounds } : base));
    const applies = (only: Choice | string): boolean =>
      typeof only !== 'string' &&
      (only.kind === 'value'
        ? staticNumber(m, only.value, 'an index') === value
        : only.kind === 'others' || contains(rangeOf(m, only.range), value));
    nested(
      m,
      `${label.name}(${toText(value, range.type)})`,
      generate,
      frame,
      configurationOf(configuration, label, applies),
    );
  }
}

function chosenBranch(m: Machine, generate: Of<'if-generate' | 'case-generate'>): GenerateBranch | undefined {
  if (generate.kind === 'if-generate')
    return generate.branches.find(
      ({ condition }) => !condition || staticNumber(m, condition, 'the condition of a generate'),
    );
  const selector = evaluate(m, generate.selector);
  if (!isStatic(selector)) refuseRunTime(m, selector, generate.selector, 'the selector of a generate');
  return generate.branches[staticAlternative(m, selector, generate.selector.type, generate.branches)];
}

function elaborateStatement(
  m: Machine,
  statement: ConcurrentStatement,
  configuration: BlockConfiguration | undefined,
): void {
  switch (statement.kind) {
    case 'process':
      return elaborateProcess(m, statement);
    case 'instance':
      return elaborateInstance(m, statement, configuration);
    case 'block':
      return elaborateBlock(m, statement, configuration);
    case 'for-generate':
      return elaborateFor(m, statement, configuration);
    case 'if-generate':
    case 'case-generate': {
      const branch = chosenBranch(m, statement);
      if (branch)
        nested(
          m,
          statement.label.name,
          branch,
          new Frame(m.frame),
          configurationOf(configuration, statement.label, only => only === branch.label?.key),
        );
    }
  }
}
