import { Refusal, type Report } from '@gatewright/kernel';
import { type ParsedFile, parseExpression, scan } from '@gatewright/vhdl-syntax';
import { resolve } from './expressions/expressions.ts';
import { Fault, failQuietly, Faults } from './faults.ts';
import type { Analysis, Binding, Expression, ObjectDeclaration } from './model/index.ts';
import type { Scope } from './scopes/scope.ts';
import { describeType } from './types/classes.ts';
import { bindEntity, type Chosen } from './units/bindings.ts';
import { entityFor, scopeOfEntity } from './units/entities.ts';
import { errorsOf, Libraries, type Sources } from './units/libraries.ts';
import { refuseUnknownTop, soleRoot, unitNamed } from './units/top.ts';
import { overloadOfOlderEdition } from './units/older-designs.ts';

export interface AnalysisOptions extends Sources {
  readonly report: Report;
}

/** Tries the text as an expression, and then as what a shell leaves of a string or a character literal. */
function genericValue(generic: ObjectDeclaration, text: string, scope: Scope): Expression {
  const quoted = `"${text.replaceAll('"', '""')}"`;
  const { type } = generic.subtype;
  const isBareString = type === scope.run.standard.get('string') && !text.startsWith('"');
  const spellings = isBareString
    ? [quoted]
    : [text, quoted, `'${text}'`, ...(type.kind === 'real' ? [text.replace(/^(-?\d+)(?![\d.])/, '$1.0')] : [])];
  let reason: string | undefined;
  for (const spelling of spellings) {
    const node = parseExpression(scan(`-g ${generic.name}`, spelling));
    try {
      if (node) return resolve(node, scope, generic.subtype);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      if (spelling === text) reason = thrown.problem?.message;
    }
  }
  const message = `\`${text}\` is not a value for the generic \`${generic.name}\` of type ${describeType(generic.subtype)}${reason ? `: ${reason}` : ''}`;
  throw new Refusal({ code: 'generic-value', message }, 'usage');
}

function warnOfSkipped(files: readonly ParsedFile[], faults: Faults): void {
  const [first, ...others] = files.map(file => errorsOf(file)[0]);
  if (!first) return;
  const which = others.length
    ? `this file and ${others.length} more are skipped unless the design needs them`
    : 'this file is skipped unless the design needs it';
  const related = others.slice(0, 3).map(({ span, message }) => ({ span, message }));
  faults.warn({ ...first, code: 'skipped-file', message: `${which}: ${first.message}`, related });
}

/**
 * Takes parsed files, and analyses their units as they are asked for. The syntax errors of a file are reported when a
 * unit of it is needed, so that a broken test bench beside a design does no harm.
 */
export function createAnalysis(options: AnalysisOptions): Analysis {
  const faults = new Faults(options.report);
  const libraries = new Libraries(options, faults);
  const broken = options.files.filter(file => errorsOf(file).length);

  function bind(chosen: Chosen): Binding {
    const { span } = chosen.entity.syntax.name;
    return bindEntity(chosen, entityFor(chosen.entity, [], span, libraries.rootScope()).entity, span);
  }

  function chooseEdition({ configuration, entity }: Chosen): void {
    const { standard } = libraries.run;
    const overload =
      standard.edition === '08' ? overloadOfOlderEdition(configuration ?? entity, libraries.userUnits) : undefined;
    if (!overload) return;
    standard.edition = '93';
    const message = `\`${overload.name}\` is overloaded on \`std_logic_vector\` and \`std_ulogic_vector\`, which are one type in VHDL-2008, so the standard packages of VHDL-93 are used`;
    faults.tolerate(overload.span, message, 'say `--std 93`');
  }

  function top(name: string | undefined): Binding {
    const named = name === undefined ? undefined : unitNamed(name, libraries);
    if (!named && broken.length) {
      for (const file of broken) libraries.touch(file);
      failQuietly();
    }
    const chosen = named ?? (name === undefined ? soleRoot(libraries) : refuseUnknownTop(name, libraries));
    chooseEdition(chosen);
    const binding = bind(chosen);
    // A unit whose first line is wrong cannot be known by its name, and may be the architecture that is missing.
    if (!binding.entity.architecture(binding.architecture)) for (const file of broken) libraries.touch(file);
    warnOfSkipped(
      broken.filter(file => !libraries.isNeeded(file)),
      faults,
    );
    return binding;
  }

  return {
    top: name => faults.entry(() => top(name)),
    genericValue: ({ entity }, generic, text) => faults.entry(() => genericValue(generic, text, scopeOfEntity(entity))),
    entity: name =>
      faults.entry(() => {
        const chosen = unitNamed(name, libraries);
        return chosen && bind(chosen);
      }),
  };
}
