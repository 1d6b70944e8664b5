import type {
  Association,
  Call,
  Choice,
  ConcurrentStatement,
  Declaration,
  Expression,
  ObjectDeclaration,
  Range,
  Region,
  Statement,
} from '@gatewright/vhdl-analysis';

const ofRange = (range: Range): Expression[] => (range.kind === 'bounds' ? [range.left, range.right] : []);

const ofChoice = (choice: Choice): Expression[] =>
  choice.kind === 'value' ? [choice.value] : choice.kind === 'range' ? ofRange(choice.range) : [];

const ofCall = ({ associations, receiver }: Call): Expression[] => [
  ...associations.flatMap(each => each.actual ?? []),
  ...(receiver ? [receiver] : []),
];

/** The expressions whose values an expression needs. What is only asked for its bounds is left out. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'index':
      return [expression.prefix, ...expression.indexes];
    case 'slice':
      return [expression.prefix, ...ofRange(expression.range)];
    case 'field':
    case 'dereference':
      return [expression.prefix];
    case 'call':
      return ofCall(expression);
    case 'array-aggregate':
      return expression.elements.flatMap(({ choices, value }) => [...choices.flatMap(ofChoice), value]);
    case 'record-aggregate':
      return expression.fields;
    case 'qualified':
    case 'conversion':
      return [expression.operand];
    case 'allocator':
      return expression.value ? [expression.value] : [];
    case 'scalar-attribute':
      return [expression.argument];
    case 'signal-attribute':
      return [expression.signal];
    default:
      return [];
  }
}

/** Whether `test` holds for an expression or for anything within it. */
export function mentions(expression: Expression, test: (each: Expression) => boolean): boolean {
  const open = [expression];
  for (let next; (next = open.pop());) {
    if (test(next)) return true;
    for (const operand of operandsOf(next)) open.push(operand);
  }
  return false;
}

export const mentionsObject = (expression: Expression, test: (object: ObjectDeclaration) => boolean): boolean =>
  mentions(expression, each => each.kind === 'object' && test(each.object));

export function bodiesOf(statement: Statement): (readonly Statement[])[] {
  if (statement.kind === 'if') return [...statement.branches.map(branch => branch.body), statement.otherwise];
  if (statement.kind === 'case') return statement.alternatives.map(alternative => alternative.body);
  return statement.kind === 'loop' ? [statement.body] : [];
}

export function regionsOf(statement: ConcurrentStatement): readonly Region[] {
  if (statement.kind === 'block' || statement.kind === 'for-generate') return [statement];
  return statement.kind === 'if-generate' || statement.kind === 'case-generate' ? statement.branches : [];
}

/** Visits each name that is written to, and says whether an assignment or an association does it. */
export class TargetWalk {
  constructor(private readonly visit: (target: Expression, assigned: boolean) => void) {}

  region({ declarations, statements }: Region): void {
    this.declarations(declarations);
    for (const statement of statements) {
      if (statement.kind === 'process') this.body(statement.declarations, statement.body);
      else if (statement.kind === 'instance') this.associations(statement.ports);
      else if (statement.kind === 'block') this.associations(statement.portMap);
      for (const region of regionsOf(statement)) this.region(region);
    }
  }

  body(declarations: readonly Declaration[], statements: readonly Statement[]): void {
    this.declarations(declarations);
    for (const statement of statements) {
      if (statement.kind === 'signal-assignment' || statement.kind === 'variable-assignment')
        this.target(statement.target, true);
      else if (statement.kind === 'call') this.associations(statement.associations);
      for (const body of bodiesOf(statement)) this.body([], body);
    }
  }

  private declarations(declarations: readonly Declaration[]): void {
    for (const declaration of declarations) {
      const body =
        declaration.kind === 'subprogram' && !(declaration.pure && declaration.result) ? declaration.body() : undefined;
      if (body) this.body(body.declarations, body.statements);
    }
  }

  private associations(associations: readonly Association[]): void {
    for (const { target } of associations) if (target) this.target(target, false);
  }

  private target(target: Expression, assigned: boolean): void {
    if (target.kind === 'array-aggregate') for (const { value } of target.elements) this.target(value, assigned);
    else if (target.kind === 'record-aggregate') for (const field of target.fields) this.target(field, assigned);
    else this.visit(target, assigned);
  }
}
