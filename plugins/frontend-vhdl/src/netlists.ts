import {
  type Attributes,
  type Constant,
  Design,
  type Module,
  type Reference,
  Refusal,
  type Run,
  type SourceFile,
  didYouMean,
  findNamed,
  isRefusal,
  nameKey,
} from '@gatewright/kernel';
import type { Entities, Linker } from '@gatewright/linking';
import type { Analysis, Binding, Type } from '@gatewright/vhdl-analysis';
import type { Netlists } from '@gatewright/vhdl-elaboration';
import type { ParsedFile } from '@gatewright/vhdl-syntax';
import { entityText } from './netlist-entities.ts';

export type Elaborate = (run: Run, top: Binding) => void;

/** A netlist's value as `-g` would take it for a generic of this type. */
function genericText(value: Constant, type: Type): string {
  if (typeof value === 'string') return type.kind === 'array' ? `"${value.replaceAll('"', '""')}"` : value;
  if (typeof value === 'object' && 'real' in value) return value.real.toExponential(17);
  if (typeof value === 'object' && (type.kind === 'array' || value.bits.includes('x'))) return value.bits.toUpperCase();
  const bits = typeof value === 'object' ? value.bits : undefined;
  const number = bits === undefined ? Number(value) : bits.length === 32 ? parseInt(bits, 2) | 0 : parseInt(bits, 2);
  return type.key === 'boolean' ? String(number !== 0) : String(number);
}

/** What the parsed files say of their entities, before any is analysed. */
function survey(files: readonly ParsedFile[]): Omit<Entities, 'elaborate'> {
  const units = files.flatMap(file => file.units);
  const entities = units.flatMap(({ unit }) => (unit.kind === 'entity' ? [unit] : []));
  const designs = new Map(
    entities.filter(({ header }) => header.ports.length).map(({ name }) => [name.key, name.name]),
  );
  const bodies = units.flatMap(({ unit, instantiates }) =>
    unit.kind === 'architecture' || unit.kind === 'configuration'
      ? [{ kind: unit.kind, entity: unit.entity.key, instantiates }]
      : [],
  );
  const mapped = files.flatMap(({ comments }) =>
    comments.flatMap(({ text }) => /\bmap_to_entity\s+(\S+)/i.exec(text)?.[1] ?? []),
  );
  const instantiated = bodies.flatMap(({ entity, instantiates }) =>
    designs.has(entity) ? [...instantiates].filter(key => key !== entity) : [],
  );
  const uses = new Set([...instantiated, ...mapped].map(nameKey));
  const parents = new Set(bodies.filter(({ instantiates }) => instantiates.size).map(({ entity }) => entity));
  const primaries = units.filter(
    ({ unit }) =>
      unit.kind === 'entity' || unit.kind === 'configuration' || (unit.kind === 'broken' && unit.was === 'primary'),
  );
  return {
    declared: new Set(primaries.map(({ unit }) => nameKey(unit.name.key))),
    implemented: new Set(bodies.filter(({ kind }) => kind === 'architecture').map(({ entity }) => nameKey(entity))),
    uses,
    roots: [...designs]
      .filter(([key]) => !uses.has(nameKey(key)))
      .map(([key, name]) => ({ name, isLeaf: !parents.has(key) })),
  };
}

/** The front end's side of linking: netlists for the elaborator, and entities for the linker. */
export class MixedSources implements Netlists {
  /** Set once the sources are analysed, and the options of `elaborate` known. */
  front: { readonly analysis: Analysis; readonly elaborate: Elaborate } | undefined;
  private readonly modules = new Map<string, Module>();

  constructor(
    private readonly run: Run,
    readonly linker: Linker,
    private readonly files: readonly ParsedFile[],
  ) {}

  /** Undefined when the top is a netlist. */
  chooseTop(): ReturnType<Linker['survey']> {
    return this.linker.survey({ ...survey(this.files), elaborate: reference => this.elaborateEntity(reference) });
  }

  /** A declaration for each netlist that is instantiated as an entity, and has none in the sources. */
  entities(sources: readonly SourceFile[]): SourceFile[] {
    const units = new Set(this.files.flatMap(file => file.units.map(({ unit }) => unit.name.key)));
    const { declared } = survey(this.files);
    const libraries = new Set(sources.map(({ library }) => library.toLowerCase()));
    const made = new Map<string, SourceFile>();
    for (const source of sources)
      for (const [, prefix, name] of source.text
        .replace(/--.*/g, '')
        .matchAll(/\bentity\s+(\w+)\s*\.\s*(\w+|\\[^\\\n]+\\)/gi)) {
        const library = prefix.toLowerCase() === 'work' ? source.library : prefix;
        const key = `${library.toLowerCase()}.${nameKey(name)}`;
        const entry = made.has(key) || declared.has(nameKey(name)) ? undefined : this.linker.find(name);
        if (!entry) continue;
        const text = entityText(name, this.linker.interfaceOf(entry), units, libraries);
        made.set(key, { path: `${entry.path} (as an entity)`, text, library });
      }
    return [...made.values()];
  }

  has(name: string): boolean {
    return this.linker.find(name) !== undefined;
  }

  ports: Netlists['ports'] = (name, span) => {
    const entry = this.linker.find(name, span);
    return entry && this.linker.interfaceOf(entry).ports;
  };

  replaces: Netlists['replaces'] = (entity, architecture, span) => {
    const entry = this.linker.find(entity, span);
    const made = entry && architecture && this.linker.interfaceOf(entry).origin?.architecture;
    if (!entry || !made || nameKey(made) === nameKey(architecture)) return entry !== undefined;
    const message = `this asks for the architecture \`${architecture}\` of \`${entity}\`, but ${entry.path} was made from \`${made}\``;
    throw new Refusal({
      code: 'netlist-generic',
      message,
      span,
      help: `make it again with \`--top '${entity}(${architecture})'\``,
    });
  };

  private elaborateEntity({ name, span, parameters = {}, properties = {} }: Reference): {
    module: Module;
    attributes: Attributes;
  } {
    const { front } = this;
    const refuse = (code: string, message: string, help?: string): never => {
      throw new Refusal({ code, message, span, help });
    };
    if (!front) return refuse('pass-needed', `the entity \`${name}\` needs the pass elaborate before link`);
    const binding =
      front.analysis.entity(name) ??
      front.analysis.entity(`\\${name}\\`) ??
      refuse('netlist-cell', `\`${name}\` is not an entity that can be used`);
    const declared = binding.entity.generics;
    const [generics, attributes]: [Record<string, string>, Record<string, Constant>] = [{}, {}];
    for (const [key, value] of Object.entries({ ...properties, ...parameters })) {
      const generic = findNamed(declared, key);
      if (generic) generics[generic.name] = genericText(value, generic.subtype.type);
      else if (!Object.hasOwn(parameters, key)) attributes[key] = value;
      else
        refuse(
          'netlist-generic',
          `the entity \`${name}\` has no generic \`${key}\``,
          didYouMean(
            key,
            declared.map(each => each.name),
          ),
        );
    }
    const signature = JSON.stringify([binding.entity.library, nameKey(name), Object.entries(generics).sort()]);
    const module = this.modules.get(signature) ?? this.elaborateApart(binding, generics, span, front.elaborate);
    this.modules.set(signature, module);
    return { module, attributes };
  }

  private elaborateApart(
    binding: Binding,
    generics: Record<string, string>,
    span: Reference['span'],
    elaborate: Elaborate,
  ): Module {
    const { run } = this;
    const design = new Design();
    try {
      // A group that this entity lacks may be in another.
      const warn: Run['warn'] = problem => void (problem.code === 'group' || run.warn(problem));
      elaborate({ ...run, design, warn, settings: { ...run.settings, generics } }, binding);
    } catch (thrown) {
      throw isRefusal(thrown) && thrown.blame === 'usage' ? new Refusal({ ...thrown.problem, span }) : thrown;
    }
    return this.linker.adopt(design);
  }
}
