import type { Attributes, Cell, CellKind, Direction } from '../ir/cells.ts';
import { coreSchemas } from '../ir/core-schemas.ts';
import { Design, Module } from '../ir/module.ts';
import type { Bus } from '../ir/nets.ts';
import type { Origin, Port, Shape } from '../ir/ports.ts';
import { Schemas } from '../ir/schema.ts';
import { didYouMean } from '../suggestions.ts';
import { findFaults } from '../validator.ts';
import { parseBus } from './buses.ts';
import { defaultsOf } from './defaults.ts';
import * as forms from './forms.ts';
import { hasPins, parseList, parseLiteral, parsePin, parseSpan, parseWidth, parseWord } from './literals.ts';
import { TEXT_IR_VERSION } from './printer.ts';
import { Scanner, type Token } from './scanner.ts';

/** Where each module, port and cell was written, for the validator's faults. */
type Places = Map<object, Token>;

const CORE_KINDS = new Set<string>(coreSchemas.map(schema => schema.kind));
const WITHOUT_OUTPUT = ['output', 'keep', 'instance', 'primitive', 'memory'];
const MOST_STORED_BITS = 2 ** 30;

function parseObject<T>(scanner: Scanner, form: forms.Form, what: string): T {
  const { token } = scanner;
  if (!scanner.at('{')) scanner.unexpected('`{`');
  const value = parseLiteral(scanner);
  return form(value) ? (value as T) : scanner.fail(token, `this does not have the form of ${what}`);
}

const parseAttributes = (scanner: Scanner): Attributes | undefined =>
  scanner.accept('with') ? parseObject(scanner, forms.attributes, 'attributes') : undefined;

/** The ports of a module that lists none: one for each name on its `input` and `output` cells. */
function impliedPorts(module: Module): Port[] {
  const ports = new Map<string, Port>();
  for (const cell of module.cells) {
    if (cell.kind !== 'input' && cell.kind !== 'output') continue;
    const { name } = cell.params;
    const direction: Direction = ports.has(name) ? 'inout' : cell.kind === 'input' ? 'in' : 'out';
    ports.set(name, { name, direction, width: (cell.kind === 'input' ? cell.output : cell.inputs.value)?.length ?? 0 });
  }
  return [...ports.values()];
}

class ModuleParser {
  private readonly values = new Map<string, Bus>();
  private readonly connections: (() => void)[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly schemas: Schemas,
    private readonly module: Module,
    private readonly places: Places,
  ) {}

  parse(): void {
    const { scanner, module } = this;
    module.attributes = parseAttributes(scanner);
    module.span = parseSpan(scanner);
    for (scanner.endLine(); !scanner.accept('end'); scanner.endLine()) {
      if (scanner.token.type === 'end') scanner.unexpected('`end`');
      if (scanner.accept('origin')) module.origin = parseObject<Origin>(scanner, forms.origin, 'an origin');
      else if (scanner.accept('hierarchy')) module.hierarchy = parseWord(scanner, ['keep', 'flatten'] as const);
      else if (scanner.accept('port')) this.port();
      else if (scanner.accept('label')) this.label();
      else this.cell();
    }
    for (const connect of this.connections) connect();
    if (!module.ports.length) for (const port of impliedPorts(module)) module.ports.push(port);
  }

  private port(): void {
    const { scanner } = this;
    const start = scanner.token;
    const pin = parsePin(scanner);
    let shape: Shape | undefined;
    if (scanner.accept('shape')) {
      scanner.expect('=');
      shape = parseObject(scanner, forms.shape, 'a shape');
    }
    const attributes = parseAttributes(scanner);
    const port: Port = { ...pin, shape, attributes, span: parseSpan(scanner) };
    if (this.module.ports.some(({ name }) => name === pin.name))
      scanner.fail(start, `two ports are called \`${pin.name}\``);
    this.module.ports.push(port);
    this.places.set(port, start);
  }

  private label(): void {
    const name = this.scanner.name("the label's name").text;
    this.scanner.expect('=');
    const bus = parseBus(this.scanner);
    const attributes = parseAttributes(this.scanner);
    this.connections.push(() => this.module.labels.push({ name, nets: bus(this.values), attributes }));
  }

  private cell(): void {
    const { scanner, schemas, values } = this;
    const result = scanner.token.type === 'value' ? scanner.next() : undefined;
    const width = result ? parseWidth(scanner) : 0;
    if (result) scanner.expect('=');
    if (result && values.has(result.text)) scanner.fail(result, `two cells give \`%${result.text}\``);
    const kind = scanner.name('a kind of cell');
    const schema =
      schemas.get(kind.text) ??
      scanner.fail(kind, `\`${kind.text}\` is not a kind of cell`, didYouMean(kind.text, schemas.kinds()));

    const inputs: Record<string, Bus> = {};
    const defaults = defaultsOf(kind.text, width);
    if (scanner.accept('('))
      parseList(scanner, ')', () => {
        const name = scanner.name("an input's name").text;
        scanner.expect('=');
        const bus = parseBus(scanner);
        this.connections.push(() => (inputs[name] = bus(values)));
      });
    this.connections.push(() => {
      for (const [name, bus] of Object.entries(defaults.inputs ?? {})) inputs[name] ??= bus;
    });

    const params: Record<string, unknown> = {};
    while (scanner.token.type === 'word' && !scanner.at('with')) {
      const key = scanner.next();
      const name = key.text;
      scanner.expect('=');
      if (name === 'pins' && hasPins(kind.text)) {
        scanner.expect('[');
        params.pins = parseList(scanner, ']', () => parsePin(scanner));
      } else if (Object.hasOwn(schema.params, name) && schema.params[name].startsWith('string')) {
        // Bits such as 0011 are text, though they look like a number.
        params[name] = scanner.name('a string').text;
      } else params[name] = parseLiteral(scanner);
      if (CORE_KINDS.has(kind.text) && forms.parameters.get(name)?.(params[name]) === false)
        scanner.fail(key, `this is not a value that \`${name}\` can have`);
    }
    if (CORE_KINDS.has(kind.text) && !width && !WITHOUT_OUTPUT.includes(kind.text))
      scanner.fail(kind, `a \`${kind.text}\` cell needs an output, such as \`%name =\` before it`);
    if (Number(params.depth) * Number(params.wordWidth) > MOST_STORED_BITS)
      scanner.fail(kind, `this holds more than ${MOST_STORED_BITS} bits`);
    if (result && schema.params.name === 'string') params.name ??= result.text;
    for (const [name, value] of Object.entries(defaults.params ?? {})) params[name] ??= value;

    const cell = this.module.add<CellKind>(schema.kind, inputs, params, width) as Cell;
    cell.attributes = parseAttributes(scanner);
    cell.span = parseSpan(scanner);
    if (result) values.set(result.text, cell.output);
    this.places.set(cell, kind);
  }
}

/**
 * Reads and validates text IR, or throws a located `Refusal`. The top is the last module unless a `top` line names one.
 * `schemas` must hold any kinds that plugins add.
 */
export function parseDesign(text: string, path = 'design.gwir', schemas: Schemas = new Schemas(coreSchemas)): Design {
  const scanner = new Scanner(text, path);
  const design = new Design();
  const places: Places = new Map();
  while (scanner.token.type === 'newline') scanner.next();
  if (!scanner.accept('gwir')) scanner.unexpected(`the version line \`gwir ${TEXT_IR_VERSION}\``);
  const version = scanner.name('a version');
  if (version.text !== String(TEXT_IR_VERSION))
    scanner.fail(version, `this is version ${version.text} of the text IR, and only ${TEXT_IR_VERSION} can be read`);
  let top: Token | undefined;
  for (scanner.endLine(); scanner.token.type !== 'end'; scanner.endLine()) {
    const keyword = parseWord(scanner, ['module', 'top'] as const);
    const name = scanner.name("a module's name");
    if (keyword === 'top') {
      top = name;
      continue;
    }
    if (design.modules.has(name.text)) scanner.fail(name, `two modules are called \`${name.text}\``);
    const module = design.add(new Module(name.text));
    places.set(module, name);
    new ModuleParser(scanner, schemas, module, places).parse();
    design.topName = name.text;
  }
  if (top && !design.modules.has(top.text))
    scanner.fail(top, `no module is called \`${top.text}\``, didYouMean(top.text, design.modules.keys()));
  design.topName = top?.text ?? design.topName;
  for (const { module, subject, message } of findFaults(design, schemas))
    scanner.fail(places.get(subject) ?? places.get(module) ?? version, message);
  return design;
}
