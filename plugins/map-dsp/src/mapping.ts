import { type Library, libraryOf } from '@gatewright/cell-library';
import { Builder, type Cell, type Design, type Module, type Run } from '@gatewright/kernel';
import { buildProduct } from './building.ts';
import { wishesIn } from './hints.ts';
import { type Block, type Part, splittings } from './splitting.ts';

/** What a cell is taken to be worth, to choose between splittings. */
const LUTS_FOR_A_CELL = 100;

interface Plan {
  readonly module: Module;
  readonly product: Cell<'multiply'>;
  readonly block: Block;
  readonly parts: readonly Part[];
  readonly forced: boolean;
}

/** How many times each module is in the design. */
function copiesIn(design: Design): (module: Module) => number {
  const copies = new Map([[design.topName, 1]]);
  for (const parent of design.bottomUp().reverse())
    for (const { params } of parent.cellsOf('instance'))
      copies.set(params.module, (copies.get(params.module) ?? 0) + (copies.get(parent.name) ?? 0));
  return module => copies.get(module.name) ?? 0;
}

/** What is left of the device's resources. With no device, there is always enough. */
class Budget {
  private readonly resources;

  constructor(library: Library) {
    this.resources = (library.device()?.resources ?? []).map(({ cells, capacity }) => ({ cells, left: capacity }));
  }

  allows(cell: string, count: number): boolean {
    return this.resources.every(({ cells, left }) => !cells[cell] || cells[cell] * count <= left);
  }

  spend(cell: string, count: number): void {
    for (const resource of this.resources) resource.left -= (resource.cells[cell] ?? 0) * count;
  }
}

const costOf = ({ parts }: Plan): number =>
  parts.reduce((sum, part) => sum + part.width + (part.deservesCell ? LUTS_FOR_A_CELL : part.logicCost), 0);

function plansFor(module: Module, blocks: readonly Block[]): Plan[] {
  const wishFor = wishesIn(module);
  return module.cellsOf('multiply').flatMap(product => {
    const forced = wishFor(product);
    if (forced === false) return [];
    return blocks
      .flatMap(block =>
        splittings(product, block, forced ?? false).map(parts => ({
          module,
          product,
          block,
          parts,
          forced: forced ?? false,
        })),
      )
      .filter(({ parts }) => parts.some(part => part.deservesCell))
      .sort((a, b) => costOf(a) - costOf(b))
      .slice(0, 1);
  });
}

/** The parts that get a cell: first those that the designer asked for, then those that save the most logic. */
function allot(run: Run, library: Library, plans: readonly Plan[]): Set<Part> {
  const copies = copiesIn(run.design);
  const budget = new Budget(library);
  for (const module of run.design.bottomUp())
    for (const { params } of module.cellsOf('primitive')) budget.spend(params.type, copies(module));
  const claims = plans
    .flatMap(plan => plan.parts.filter(part => part.deservesCell).map(part => ({ ...plan, part })))
    .sort((a, b) => Number(b.forced) - Number(a.forced) || b.part.logicCost - a.part.logicCost);
  const allotted = new Set<Part>();
  for (const { module, block, part } of claims) {
    if (!budget.allows(block.type.cell, copies(module))) continue;
    budget.spend(block.type.cell, copies(module));
    allotted.add(part);
  }
  const denied = claims.find(({ part }) => !allotted.has(part));
  if (denied)
    run.note({
      code: 'multipliers-exhausted',
      message: `the device has no ${denied.block.type.cell} left for this product, so some or all of it is built from logic`,
      span: denied.product.span,
    });
  return allotted;
}

export function mapMultipliers(run: Run): void {
  const modules = run.design.bottomUp().filter(module => module.cells.some(cell => cell.kind === 'multiply'));
  // Asking for the multipliers reads two more files of the library.
  if (!modules.length) return;
  const library = libraryOf(run);
  const blocks = library.multipliers().flatMap(type => {
    const definition = library.cell(type.cell);
    return definition ? [{ type, definition }] : [];
  });
  const plans = modules.flatMap(module => plansFor(module, blocks));
  const allotted = allot(run, library, plans);
  const hasCell = (part: Part): boolean => allotted.has(part);
  for (const { module, product, block, parts } of plans.filter(plan => plan.parts.some(hasCell))) {
    const builder = new Builder(module);
    builder.span = product.span;
    module.replace(product.output, buildProduct(builder, block, parts, hasCell, product.output.length));
  }
}
