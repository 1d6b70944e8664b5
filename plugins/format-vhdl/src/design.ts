import { libraryOf } from '@gatewright/cell-library';
import type { Run } from '@gatewright/kernel';
import { type Namespace, lowerModule } from '@gatewright/netlist-writing';
import { Conversions } from './conversions.ts';
import type { Entity, Model } from './instances.ts';
import { usableContext } from './source-clauses.ts';
import { foreignName, vhdlNames } from './spelling.ts';
import { Structure } from './structure.ts';
import { RELIED_ON, supportPackage } from './support.ts';
import { wrapperText } from './wrapper.ts';

/** A name for a unit of our own. It is nowhere in the sources, so it cannot replace one of the design's packages. */
function unusedName({ sources }: Run, names: Namespace, wanted: string): string {
  for (;;) {
    const name = names.claim(wanted);
    const mention = new RegExp(`\\b${name}\\b`, 'i');
    if (!sources.some(({ text }) => mention.test(text))) return name;
  }
}

/** The models of the library cells among `types`, each renamed if the top has its name. */
function cellModels(run: Run, types: Iterable<string>, names: Namespace): Map<string, Model & { text: string }> {
  const library = libraryOf(run);
  const models = new Map<string, Model & { text: string }>();
  for (const type of types) {
    const text = library.vhdlModel(type);
    const name = names.claim(type);
    const controls = text === undefined ? undefined : library.cell(type)?.controls;
    const renamed = text?.replace(
      /\b(entity|of|end)(\s+)(\w+)/gi,
      (whole, before: string, space: string, unit: string) =>
        unit.toLowerCase() === type.toLowerCase() ? `${before}${space}${name}` : whole,
    );
    if (renamed && controls) models.set(type, { name, controls, text: renamed });
  }
  return models;
}

export function writeVhdl(run: Run): string {
  const { design, schemas, sources } = run;
  const { top } = design;
  const modules = design.bottomUp();
  const name = foreignName(top.origin?.name ?? top.name);
  const names = vhdlNames([...RELIED_ON, name]);
  const types = modules.flatMap(module => module.cellsOf('primitive').map(cell => cell.params.type));
  const models = cellModels(run, new Set(types), names);
  const support = unusedName(run, names, `${name}_support`);

  const entities = new Map<string, Entity>();
  const structures = modules.map(module => {
    const written = module === top ? unusedName(run, names, `${name}_netlist`) : names.claim(module.name);
    const structure = new Structure(lowerModule(module, schemas), written, { support, entities, models });
    entities.set(module.name, structure.entity);
    return structure;
  });

  const libraries = new Set(['std', 'ieee', 'work', ...sources.map(source => source.library.toLowerCase())]);
  const context = top.origin ? usableContext(top.origin, libraries) : [];
  const conversions = new Conversions();
  const core = structures[structures.length - 1].entity;
  const takesTime = structures.some(structure => structure.takesTime);
  const wrapper = wrapperText(top, { name, context, support, core, conversions, takesTime });
  return [
    '-- Written by Gatewright.\n',
    supportPackage(support, conversions.functions, conversions.libraries),
    ...[...models.values()].map(model => model.text),
    ...structures.map(structure => structure.text()),
    wrapper,
  ].join('\n');
}
