import { type Direction, didYouMean } from '@gatewright/kernel';
import { MOST_BITS, damaged, unsupported } from '@gatewright/netlist-reading';
import type { Form, Name } from './forms.ts';

export interface EdifPort {
  readonly name: string;
  readonly direction: Direction;
  readonly width: number;
  readonly range: { readonly left: number; readonly right: number } | undefined;
  readonly form: Form;
}

/** A view of a cell. One without contents stands for something outside the file. */
export interface View {
  name: string;
  readonly library: string;
  readonly form: Form;
  readonly ports: ReadonlyMap<string, EdifPort>;
  readonly contents: Form | undefined;
}

const DIRECTIONS = new Map<unknown, Direction>([
  ['input', 'in'],
  ['output', 'out'],
  ['inout', 'inout'],
]);

export function widthOf(form: Form, { length = 1 }: Name): number {
  return length >= 1 && length <= MOST_BITS
    ? length
    : unsupported(form.span, `an array has from 1 to ${MOST_BITS} members`);
}

/** Things by their keys, each of which may be used once. */
export function byKey<T>(forms: readonly Form[], read: (form: Form) => T): Map<string, T> {
  const found = new Map<string, T>();
  for (const form of forms) {
    const { key, name } = form.name;
    if (found.has(key)) damaged(form.span, `\`${name}\` is defined twice`);
    found.set(key, read(form));
  }
  return found;
}

export function lookUp<T>(things: ReadonlyMap<string, T>, reference: Form, what: string): T {
  const { key, name } = reference.name;
  return things.get(key) ?? damaged(reference.span, `there is no ${what} \`${name}\``, didYouMean(key, things.keys()));
}

/** An array's name may give its indexes, as in `d[7:0]`. Member 0 is the leftmost. */
function portOf(form: Form): EdifPort {
  const given = form.name;
  const width = widthOf(form, given);
  const [word = 'inout'] = form.find('direction')?.items ?? [];
  const direction =
    DIRECTIONS.get(typeof word === 'string' && word.toLowerCase()) ??
    damaged(form.span, 'a direction is INPUT, OUTPUT or INOUT');
  form.only(1, 'direction unused designator dcFaninLoad dcFanoutLoad dcMaxFanin dcMaxFanout acLoad portDelay');
  if (given.length === undefined) return { name: given.name, direction, width, range: undefined, form };
  const [, name = given.name, left = width - 1, right = 0] =
    /^(.+)[[<(](-?\d{1,9}):(-?\d{1,9})[\]>)]$/.exec(given.name) ?? [];
  const range = { left: Number(left), right: Number(right) };
  if (Math.abs(range.left - range.right) + 1 !== width) damaged(form.span, `\`${given.name}\` is an array of ${width}`);
  return { name, direction, width, range, form };
}

function viewOf(form: Form, cell: Form, library: string): View {
  form.only(1, 'viewType interface contents');
  const ports = form
    .need('interface')
    .only(0, 'port designator symbol parameter timing simulate protectionFrame permutable');
  const contents = form.find('contents');
  return {
    name: cell.name.name,
    library,
    form,
    ports: byKey(ports.all('port'), portOf),
    contents: contents?.items.length ? contents : undefined,
  };
}

/** The cells of an `edif` form. */
export class Libraries {
  readonly views: View[];
  readonly top: View | undefined;
  private readonly libraries: Map<string, Map<string, Map<string, View>>>;

  constructor(edif: Form) {
    edif.only(1, 'edifVersion edifLevel keywordMap external library design');
    const version = edif.need('edifVersion');
    if (version.integer(0) !== 2)
      unsupported(version.span, `this is EDIF ${version.items.join(' ')}, and only 2 0 0 can be read`);
    this.libraries = byKey([...edif.all('external'), ...edif.all('library')], library =>
      byKey(library.only(1, 'edifLevel technology cell').all('cell'), cell =>
        byKey(cell.only(1, 'cellType view viewMap').all('view'), view => viewOf(view, cell, library.name.key)),
      ),
    );
    this.views = [...this.libraries.values()].flatMap(cells =>
      [...cells.values()].flatMap(views => [...views.values()]),
    );
    const design = edif.find('design');
    const views = design && [...this.cell(design.need('cellRef'), '').values()];
    this.top = views?.find(view => view.contents);
    if (design && !this.top) damaged(design.span, 'the cell of this design has no contents');
    // Two libraries may each have a cell of one name.
    const taken = new Set<string>();
    for (const view of new Set([this.top, ...this.views])) {
      if (!view?.contents) continue;
      const base = view.name;
      for (let n = 2; taken.has(view.name); n++) view.name = `${base}_${n}`;
      taken.add(view.name);
    }
  }

  /** What an instance within `parent` is an instance of. */
  viewOf(instance: Form, parent: View): View {
    const reference = instance.need('viewRef');
    return lookUp(this.cell(reference.need('cellRef'), parent.library), reference, 'view');
  }

  private cell(reference: Form, home: string): Map<string, View> {
    const library = this.libraries.has(home) ? reference.find('libraryref') : reference.need('libraryRef');
    const cells = library ? lookUp(this.libraries, library, 'library') : this.libraries.get(home);
    return lookUp(cells ?? new Map(), reference, 'cell');
  }
}
