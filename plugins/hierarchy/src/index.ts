import { libraryOf } from '@gatewright/cell-library';
import { type Module, type PluginApi, Refusal, type Run, definePlugin, didYouMean } from '@gatewright/kernel';
import { Floating } from '@gatewright/storage-analysis';
import { exposeEnables } from './floating-pins.ts';
import { inline } from './inline.ts';

type Choices = Readonly<Record<'keep' | 'flatten', readonly string[]>>;

/** Collapses into their parents the instances that are not to be kept. */
export default definePlugin({
  name: 'hierarchy',
  diagnostics: {
    'flattened-for-three-state': {
      summary: "An instance is flattened because its 'Z' passes through logic outside it",
      explanation:
        'A multiplexer cannot pass high impedance on; it needs the enable of the buffer, which a kept module hides. ' +
        'To keep the instance, wire the port straight to the bus or pin, or give the entity an enable output.',
    },
    'hierarchy-option': {
      summary: 'The options of the hierarchy pass name an entity wrongly',
      explanation:
        'Each name under `keep` and `flatten` must be an entity or a grouped block of the design, and be in only ' +
        'one of the two lists.',
    },
  },
  apply({ hooks, builder }) {
    hooks.passes.tap('hierarchy', passes =>
      passes.add<Choices>({
        name: 'hierarchy',
        summary: 'Flattens the instances that are not kept',
        options: { keep: [], flatten: [] },
        run: (run, choices) => flatten(run, choices, builder),
      }),
    );
  },
});

const entityOf = (module: Module): string => (module.origin?.name ?? module.name).toLowerCase();

function flatten(run: Run, choices: Choices, builder: PluginApi['builder']): void {
  const { design } = run;
  const modules = design.bottomUp();
  const chosen = choicesByEntity(run, choices, modules);
  const fallback = run.settings.hierarchy ?? libraryOf(run).hierarchy;
  const isKept = (module: Module): boolean =>
    module === design.top || (chosen.get(entityOf(module)) ?? module.hierarchy ?? fallback) === 'keep';

  const floating = new Floating(design, run.schemas, builder);
  for (const module of modules.filter(isKept)) {
    // From the top down, so that each cell is copied once for each instance, however deep it lies.
    const instances = module.cellsOf('instance');
    for (const instance of instances) {
      const child = design.modules.get(instance.params.module);
      if (child && !isKept(child)) for (const inner of inline(module, instance, child)) instances.push(inner);
    }
    if (!instances.length) continue;
    module.sweep();
    exposeEnables(run, module, floating);
  }
  const needed = new Set(design.bottomUp());
  for (const [name, module] of design.modules) if (!needed.has(module)) design.modules.delete(name);
}

function choicesByEntity(run: Run, choices: Choices, modules: readonly Module[]): Map<string, keyof Choices> {
  const entities = modules.map(entityOf);
  const chosen = new Map<string, keyof Choices>();
  for (const choice of ['keep', 'flatten'] as const)
    for (const name of choices[choice]) {
      const entity = `${name}`.toLowerCase();
      if ((chosen.get(entity) ?? choice) !== choice)
        throw new Refusal(
          { code: 'hierarchy-option', message: `\`${name}\` is to be both kept and flattened` },
          'usage',
        );
      if (!entities.includes(entity))
        run.warn({
          code: 'hierarchy-option',
          message: `the flow asks to ${choice} \`${name}\`, but the design has no instance of such an entity`,
          help: didYouMean(entity, entities),
        });
      chosen.set(entity, choice);
    }
  return chosen;
}
