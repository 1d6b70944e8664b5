import type { Direction } from '@gatewright/kernel';
import { unsupported } from '@gatewright/netlist-reading';
import { ExpressionParser } from './expression-parser.ts';
import { GATES } from './gates.ts';
import { THROUGH_YOSYS } from './scanner.ts';
import type {
  Assignment,
  Declaration,
  Instantiation,
  ModuleSyntax,
  Named,
  Process,
  Range,
  Settings,
  Statement,
} from './syntax.ts';

const DIRECTIONS: Readonly<Record<string, Direction>> = { input: 'in', output: 'out', inout: 'inout' };
const TYPES = [
  'wire',
  'tri',
  'uwire',
  'reg',
  'wand',
  'wor',
  'triand',
  'trior',
  'supply0',
  'supply1',
  'parameter',
  'localparam',
];
const NOTHING: Statement = { kind: 'block', statements: [] };

type Head = Omit<Declaration, keyof Named | 'words' | 'value'>;

export class Parser extends ExpressionParser {
  modules(): ModuleSyntax[] {
    const modules: ModuleSyntax[] = [];
    while (this.token.kind !== 'end') {
      const attributes = this.attributes();
      if (!this.accept('module', 'macromodule')) this.refuse('`module`');
      const parts = {
        ports: [],
        declarations: [],
        assignments: [],
        instances: [],
        overrides: [],
        processes: [],
        initials: [],
      };
      const module: ModuleSyntax = { ...this.name(), attributes, ...parts };
      if (this.accept('#')) this.header(module, false);
      if (this.at('(')) this.header(module, true);
      this.expect(';');
      while (!this.accept('endmodule')) this.item(module);
      modules.push(module);
    }
    return modules;
  }

  /** The parameters or the ports in parentheses. A name without a type has that of the one before. */
  private header(module: ModuleSyntax, arePorts: boolean): void {
    this.expect('(');
    if (this.accept(')')) return;
    let head: Head | undefined;
    this.list(() => {
      head = this.head(this.attributes()) ?? head;
      if (this.at('.', '{')) unsupported(this.token.span, 'a port that is an expression cannot be read', THROUGH_YOSYS);
      const declaration = head && this.declaration(head);
      if (declaration) module.declarations.push(declaration);
      if (arePorts) module.ports.push(declaration ?? this.name());
    });
    this.expect(')');
  }

  private head(attributes: Settings): Head | undefined {
    const direction = this.at('input', 'output', 'inout') ? DIRECTIONS[this.next().text] : undefined;
    const type = this.accept(...TYPES);
    if (!direction && !type) return undefined;
    if (type?.includes('param')) this.accept('integer', 'real');
    const head = { direction, type, signed: this.accept('signed') !== undefined, range: this.range(), attributes };
    this.skipDelay();
    return head;
  }

  private range(): Range | undefined {
    if (!this.accept('[')) return undefined;
    const left = this.expression();
    this.expect(':');
    const right = this.expression();
    this.expect(']');
    return [left, right];
  }

  private declaration(head: Head): Declaration {
    return { ...head, ...this.name(), words: this.range(), value: this.accept('=') ? this.expression() : undefined };
  }

  private skipDelay(): void {
    if (!this.accept('#')) return;
    if (!this.accept('(')) return void this.next();
    do this.expression();
    while (this.accept(',', ':'));
    this.expect(')');
  }

  private item(module: ModuleSyntax): void {
    const attributes = this.attributes();
    const { span } = this.token;
    const head = this.head(attributes);
    if (head) this.list(() => module.declarations.push(this.declaration(head)));
    else if (this.accept('always'))
      return void module.processes.push({ span, edges: this.edges(), body: this.statement() });
    else if (this.accept('initial')) return void module.initials.push(this.statement());
    else if (this.accept('specify')) return this.skipTo('endspecify');
    else if (this.accept('defparam')) this.list(() => module.overrides.push(this.override()));
    else if (this.accept('assign')) {
      this.skipDelay();
      this.list(() => module.assignments.push(this.assignment('=')));
    } else if (!this.at(';')) this.instances(module, attributes);
    this.expect(';');
  }

  private skipTo(keyword: string): void {
    while (!this.accept(keyword)) if (this.next().kind === 'end') this.unexpected(`\`${keyword}\``);
  }

  private override(): ModuleSyntax['overrides'][number] {
    const { name: instance } = this.name();
    this.expect('.');
    const parameter = this.name();
    this.expect('=');
    return { instance, ...parameter, value: this.expression() };
  }

  private instances(module: ModuleSyntax, attributes: Settings): void {
    const isGate = this.at(...GATES.keys());
    if (!isGate && !this.atName) this.refuse('a declaration, an assignment, an instance or `endmodule`');
    const { text: name, span } = this.next();
    if (isGate) this.skipDelay();
    const parameters = (this.accept('#') ? this.connections() : []).map(({ pin, value, span: at }) =>
      typeof pin === 'string'
        ? { name: pin, value, span: at }
        : unsupported(at, 'a parameter must be given by name, as in `.WIDTH(8)`'),
    );
    this.list(() => {
      const label = isGate && this.at('(') ? undefined : this.name().name;
      if (this.at('[')) unsupported(this.token.span, 'an array of instances cannot be read', THROUGH_YOSYS);
      module.instances.push({
        type: { name, span },
        isGate,
        name: label,
        parameters,
        connections: this.connections(),
        attributes,
      });
    });
  }

  private connections(): Instantiation['connections'] {
    this.expect('(');
    let position = 0;
    const connection = (): Instantiation['connections'][number] => {
      this.attributes();
      const { span } = this.token;
      if (!this.accept('.')) return { pin: position++, value: this.at(',', ')') ? undefined : this.expression(), span };
      const pin = this.token.kind === 'word' ? this.next().text : this.name().name;
      this.expect('(');
      const value = this.at(')') ? undefined : this.expression();
      this.expect(')');
      return { pin, value, span };
    };
    const connections = this.at(')') ? [] : this.list(connection);
    this.expect(')');
    return connections;
  }

  private edges(): Process['edges'] {
    const { span } = this.token;
    if (!this.accept('@')) unsupported(span, 'an `always` block must start with `@`', THROUGH_YOSYS);
    if (this.accept('*')) return [];
    this.expect('(');
    const events: { edge: string | undefined; signal: Process['edges'][number]['signal'] }[] = [];
    if (!this.accept('*'))
      do events.push({ edge: this.accept('posedge', 'negedge'), signal: this.expression() });
      while (this.accept(',', 'or'));
    this.expect(')');
    if (events.every(({ edge }) => !edge)) return [];
    return events.map(({ edge, signal }) => ({
      edge:
        edge === 'posedge'
          ? 'rising'
          : edge
            ? 'falling'
            : unsupported(signal.span, 'this block waits for both edges and levels'),
      signal,
    }));
  }

  private assignment(...operators: string[]): Assignment {
    const target = this.nested(() => this.primary());
    const operator = this.accept(...operators) ?? this.unexpected(operators.map(each => `\`${each}\``).join(' or '));
    if (operator === '<=') this.skipDelay();
    return { kind: 'assignment', target, value: this.expression(), blocking: operator === '=' };
  }

  private statement(): Statement {
    return this.nested(() => {
      this.attributes();
      if (this.accept(';')) return NOTHING;
      if (this.accept('begin')) return this.block();
      if (this.accept('if')) {
        this.expect('(');
        const condition = this.expression();
        this.expect(')');
        return {
          kind: 'if',
          condition,
          whenTrue: this.statement(),
          whenFalse: this.accept('else') ? this.statement() : NOTHING,
        };
      }
      if (this.at('#', '@')) unsupported(this.token.span, 'a statement that waits cannot be read');
      if (!this.atName && !this.at('{')) this.refuse('a statement');
      const assignment = this.assignment('<=', '=');
      this.expect(';');
      return assignment;
    });
  }

  private block(): Statement {
    if (this.accept(':')) this.name();
    const statements: Statement[] = [];
    while (!this.accept('end')) statements.push(this.statement());
    return statements.length === 1 ? statements[0] : { kind: 'block', statements };
  }
}
