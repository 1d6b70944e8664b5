import { type Design, type Module, Refusal, type Span } from '@gatewright/kernel';

const DEEPEST = 200;

export function refuseNesting(name: string, isWithinItself: boolean, depth: number, span: Span | undefined): void {
  if (isWithinItself) throw new Refusal({ code: 'netlist-cell', message: `\`${name}\` instantiates itself`, span });
  if (depth > DEEPEST)
    throw new Refusal({ code: 'netlist-unsupported', message: `netlists nest more than ${DEEPEST} deep`, span });
}

/** A ring through an entity or a checkpoint closes only when its black boxes are bound. */
export function checkHierarchy(design: Design): void {
  const [open, done] = [new Set<Module>(), new Set<Module>()];
  const visit = (module: Module | undefined, span: Span | undefined): void => {
    if (!module || done.has(module)) return;
    // VHDL has a limit of its own, which a flow can raise.
    refuseNesting(module.name, open.has(module), module.origin?.language === 'vhdl' ? 0 : open.size, span);
    open.add(module);
    for (const cell of module.cellsOf('instance'))
      visit(design.modules.get(cell.params.module), cell.span ?? module.span);
    open.delete(module);
    done.add(module);
  };
  visit(design.modules.get(design.topName), undefined);
}
