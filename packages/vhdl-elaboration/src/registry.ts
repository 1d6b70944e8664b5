import type { PluginApi } from '@gatewright/kernel';
import type { Subprogram } from '@gatewright/vhdl-analysis';
import type { BuiltIn, BuiltInPackage, BuiltInUnit, Edition } from './built-ins.ts';
import { type Directive, type Semantics, type VhdlRegistry, vhdlHooks } from './hooks.ts';

/** What plugins have added to the language for one run. */
export class Registry implements VhdlRegistry {
  readonly builtIns = new Map<string, BuiltIn>();
  readonly directives = new Map<string, Directive>();
  readonly semantics: Semantics = {
    initialValues: true,
    assertions: true,
    standard: undefined,
    unknownDirectives: 'warning',
  };
  private readonly units = new Map<string, BuiltInPackage | BuiltInUnit>();
  /** For each package that has been used, the body of the subprogram on each line of its text. */
  private readonly bodies = new Map<string, (BuiltIn | undefined)[]>();

  addPackage(unit: BuiltInPackage | BuiltInUnit): void {
    this.units.set(`${unit.library}.${unit.name}`, unit);
  }

  addBuiltIn(name: string, body: BuiltIn): void {
    this.builtIns.set(name.toLowerCase(), body);
  }

  addDirective(directive: Directive): void {
    this.directives.set(directive.name, directive);
  }

  get libraries(): string[] {
    return [...new Set(Array.from(this.units.values(), unit => unit.library))];
  }

  /** The VHDL of a built-in unit. */
  text(library: string, name: string, edition: Edition): string | undefined {
    const unit = this.units.get(`${library}.${name}`);
    if (!unit || 'text' in unit) return unit?.text(edition);
    const lines = [...(unit.context ?? '').split('\n'), `package ${name} is`];
    const bodies: (BuiltIn | undefined)[] = [];
    for (const declaration of unit.declarations(edition))
      if (typeof declaration === 'string') lines.push(...declaration.split('\n'));
      else bodies[lines.push(declaration[0])] = declaration[1];
    lines.push(`end ${name};`);
    if (unit.body) lines.push(`package body ${name} is`, unit.body(edition), `end ${name};`);
    this.bodies.set(`<${library}.${name}>`, bodies);
    return lines.join('\n');
  }

  /** The TypeScript body of a subprogram of a built-in package. */
  bodyOf({ span }: Subprogram): BuiltIn | undefined {
    return this.bodies.get(span.file)?.[span.line];
  }
}

/** Ask for it in a pass, when every plugin has been applied. */
export const vhdlRegistry = (api: PluginApi): Registry =>
  api.shared('vhdl-registry', () => {
    const registry = new Registry();
    vhdlHooks(api).register.call(registry);
    registry.semantics.standard = api.settings.std;
    vhdlHooks(api).semantics.call(registry.semantics);
    return registry;
  });
