// The restrictions that show in the text of a unit, whether or not the design ever runs that text.
import type { Syntax } from '@gatewright/vhdl-syntax';
import { descendants, type Refuse } from './traversal.ts';

type Node = Syntax.LibraryUnit | Syntax.Declaration | Syntax.Statement | Syntax.ConcurrentStatement | Syntax.Expression;
type Rules = { readonly [K in Node['kind']]?: (node: Extract<Node, { kind: K }>, refuse: Refuse) => void };

const SPANS = new Set(['span']);
const ATTRIBUTES = 'base left right high low range reverse_range length event stable'.split(' ');
const SHIFTS = new Set(['"sll"', '"srl"', '"sla"', '"sra"', '"rol"', '"ror"']);

function refuseSubprograms(declarations: readonly Syntax.Declaration[], refuse: Refuse): void {
  for (const { kind, span } of declarations) {
    if (kind === 'subprogram')
      refuse(span, 'a subprogram inside another', 'move it to the architecture or to a package');
  }
}

const rules: Rules = {
  entity({ declarations }, refuse) {
    const other = declarations.find(node =>
      node.kind === 'object' ? node.class !== 'constant' : node.kind === 'alias',
    );
    if (other) refuse(other.span, 'such a declaration inside an entity', 'move it to the architecture or to a package');
  },
  configuration({ declarations, block }, refuse) {
    const [extra] = [...declarations, ...block.uses, ...block.items];
    if (extra) refuse(extra.span, 'a configuration that does more than choose the architecture of the top');
  },
  subprogram({ parameters, body }, refuse) {
    for (const parameter of parameters) {
      if (parameter.kind === 'object' && parameter.value)
        refuse(parameter.value.span, 'a default value for a parameter', 'pass the value in each call');
    }
    refuseSubprograms(body?.declarations ?? [], refuse);
    const inside = descendants<Node>(body?.statements ?? [], SPANS, () => true);
    for (const { span } of inside.filter(({ kind }) => kind === 'wait')) refuse(span, 'a `wait` inside a subprogram');
  },
  package({ declarations }, refuse) {
    for (const declared of declarations) {
      if (declared.kind === 'object' && declared.class === 'constant' && !declared.value)
        refuse(declared.span, 'a deferred constant', 'give it its value here');
    }
  },
  type({ definition, span }, refuse) {
    if (definition?.kind === 'array' && definition.indexes.length > 1)
      refuse(span, 'an array with several indexes', 'use an array of arrays');
  },
  object(node, refuse) {
    if (node.guarded) refuse(node.span, 'a signal of kind `bus` or `register`');
    if (node.class === 'file') refuse(node.span, 'a file');
    if (node.shared) refuse(node.span, 'a shared variable');
  },
  'attribute-specification'({ targets, span }, refuse) {
    if (typeof targets === 'string') refuse(span, `\`${targets}\` in an attribute specification`, 'list the names');
  },
  'configuration-specification': ({ span }, refuse) =>
    refuse(
      span,
      'a configuration specification',
      'a component is bound to the entity of its name, with the architecture that was read last',
    ),
  disconnect: ({ span }, refuse) => refuse(span, 'a disconnection specification'),
  group: ({ span }, refuse) => refuse(span, 'a group'),
  attribute(node, refuse) {
    if ('prefix' in node && !ATTRIBUTES.includes(node.attribute.key)) {
      refuse(
        node.span,
        `the attribute \`'${node.attribute.name}\``,
        `only these can be read: ${ATTRIBUTES.join(', ')}`,
      );
    }
  },
  allocator: ({ span }, refuse) => refuse(span, 'an allocator'),
  operation({ operator, span }, refuse) {
    if (SHIFTS.has(operator))
      refuse(
        span,
        `the operator \`${operator.slice(1, -1)}\``,
        'use slices and `&`, or `shl` and `shr` of std_logic_arith',
      );
  },
  assignment({ guarded, span }, refuse) {
    if (guarded) refuse(span, 'a guarded assignment');
  },
  block({ guard }, refuse) {
    if (guard) refuse(guard.span, 'a guard on a block');
  },
  instance({ unit, span }, refuse) {
    if (unit.kind !== 'component')
      refuse(
        span,
        `an instance of ${unit.kind === 'entity' ? 'an entity' : 'a configuration'} without a component`,
        'declare a component of the same name',
      );
  },
};

/** A dot after one of `regions` selects from it, unless an object of the unit has that name too. */
function refuseExpandedNames(nodes: readonly Node[], regions: ReadonlySet<string>, refuse: Refuse): void {
  const objects = new Set(nodes.flatMap(node => (node.kind === 'object' ? node.names.map(({ key }) => key) : [])));
  const inside = new Set(
    nodes.flatMap(node => {
      if (node.kind === 'entity' || node.kind === 'subprogram') return [node.name.key];
      return node.kind === 'architecture'
        ? [node.name.key, node.entity.key]
        : 'label' in node && node.label
          ? [node.label.key]
          : [];
    }),
  );
  const instantiated = new Set(
    nodes.flatMap(node =>
      node.kind === 'instance' && node.unit.kind !== 'component' && 'name' in node.unit ? [node.unit.name] : [],
    ),
  );
  for (const node of nodes) {
    if (node.kind !== 'selected' || node.prefix.kind !== 'identifier' || instantiated.has(node)) continue;
    const { key } = node.prefix;
    if ((regions.has(key) || inside.has(key)) && !objects.has(key))
      refuse(node.span, 'a selected name outside a use clause', 'make the name visible with a use clause');
  }
}

/** The names in a unit's use clauses, wherever those stand. */
export function usedNames({ context, unit }: Syntax.DesignUnit): Syntax.ExpressionOf<'selected'>[] {
  const clauses = descendants<Node>([context, unit], SPANS, () => true).filter(node => node.kind === 'use');
  return descendants<Node>(clauses, SPANS, () => true).filter(node => node.kind === 'selected');
}

/** `regions` has the keys of the libraries and packages that the unit could name. */
export function checkWrittenForms({ unit }: Syntax.DesignUnit, regions: ReadonlySet<string>, refuse: Refuse): void {
  const read = unit.kind === 'entity' ? { ...unit, statements: [] } : unit;
  const all = descendants<Node>(read, SPANS, ({ kind }) => kind !== 'assert' && kind !== 'use');
  // Type definitions and the items of a configuration reuse some kinds, but have no rule of their own.
  const nodes = unit.kind === 'configuration' ? [unit] : all.filter(node => 'span' in node);
  for (const node of nodes) (rules[node.kind] as ((node: Node, refuse: Refuse) => void) | undefined)?.(node, refuse);
  refuseExpandedNames(nodes, regions, refuse);
}
