import {
  type Definition,
  type Net,
  ONE,
  type Resolve,
  type Run,
  type SourceFile,
  X,
  ZERO,
  repeat,
} from '@gatewright/kernel';
import {
  type Connection,
  SourceText,
  type WirePort,
  Wiring,
  addInstance,
  damaged,
  designAttributes,
  groupBits,
  unsupported,
} from '@gatewright/netlist-reading';
import { type Form, readForms } from './forms.ts';
import { type EdifPort, Libraries, type View, byKey, lookUp, widthOf } from './libraries.ts';

/** The cell itself or one of its instances, with the wire on each bit of its ports; X where there is none. */
interface Owner {
  readonly view: View;
  readonly form: Form;
  readonly wires: Map<EdifPort, Net[]>;
}

/** EDIF has no constants, so tools instantiate these. */
function levelOf({ name, ports, contents }: View): Net | undefined {
  if (
    contents ||
    ports.size !== 1 ||
    [...ports.values()].some(({ direction, width }) => direction !== 'out' || width > 1)
  )
    return undefined;
  return /^(gnd|vlo|logic_0)$/i.test(name) ? ZERO : /^(vcc|vdd|vhi|logic_1)$/i.test(name) ? ONE : undefined;
}

class CellBuilder {
  private readonly self: Owner;
  private readonly instances: Map<string, Owner>;

  constructor(
    private readonly wiring: Wiring,
    libraries: Libraries,
    view: View,
    private readonly contents: Form,
  ) {
    this.self = { view, form: view.form, wires: new Map() };
    this.instances = byKey(contents.all('instance'), form => {
      if (form.name.length !== undefined) unsupported(form.span, 'an array of instances cannot be read');
      form.only(1, 'viewRef designator portInstance transform timing');
      return { view: libraries.viewOf(form, view), form, wires: new Map() };
    });
  }

  build(resolve: Resolve): void {
    const { wiring, self } = this;
    for (const net of this.contents.all('net')) this.addNet(net);
    const ports = [...self.view.ports.values()].map((port): WirePort => {
      const { name, direction, range, width, form } = port;
      const wires = (self.wires.get(port) ?? repeat(X, width)).map(net =>
        net === X ? wiring.wires(1, name, form.span)[0] : net,
      );
      return { name, direction, range, wires, span: form.span, attributes: designAttributes(form.properties) };
    });
    for (const port of groupBits(ports)) wiring.addPort(port);
    wiring.setAttributes(designAttributes(self.form.properties));
    for (const instance of this.instances.values()) this.addInstance(instance, resolve);
    wiring.finish();
  }

  private addNet(net: Form): void {
    const { wiring } = this;
    const { name } = net.only(1, 'joined criticality netDelay figure commentGraphics').name;
    wiring.builder.span = net.span;
    const wires = wiring.wires(widthOf(net, net.name), name);
    const references = net.need('joined').only(0, 'portRef').all('portref');
    for (const reference of references) {
      const instance = reference.only(1, 'instanceRef').find('instanceref')?.only(1, '');
      const owner = instance ? lookUp(this.instances, instance, 'instance') : this.self;
      const [first] = reference.items;
      const member = typeof first === 'object' && first.keyword === 'member' ? first : undefined;
      const port = lookUp(owner.view.ports, member ?? reference, `port of \`${owner.view.name}\` called`);
      const low = member ? port.width - 1 - member.integer(1) : 0;
      if (member && (low < 0 || low >= port.width || member.items.length > 2))
        damaged(member.span, `\`${port.name}\` has members 0 to ${port.width - 1}`);
      const width = member ? 1 : port.width;
      if (width !== wires.length)
        damaged(reference.span, `this has ${width} bits, and the net \`${name}\` has ${wires.length}`);
      const joined = owner.wires.get(port) ?? repeat(X, port.width);
      owner.wires.set(port, joined);
      for (const [i, wire] of wires.entries()) {
        if (joined[low + i] !== X && joined[low + i] !== wire)
          damaged(reference.span, `\`${port.name}\` is on two nets`);
        joined[low + i] = wire;
      }
    }
    const isOnPort = references.some(reference => !reference.find('instanceref'));
    if (!isOnPort || net.properties) wiring.label(name, wires, designAttributes(net.properties));
  }

  private addInstance({ view, form, wires }: Owner, resolve: Resolve): void {
    const { span, properties } = form;
    const level = levelOf(view);
    if (level !== undefined) return this.wiring.drive([...wires.values()].flat(), [level], span);
    const connections = [...wires].map(([{ name, direction }, nets]): Connection => {
      // One declaration serves all of Yosys's cells of a type, so it is as wide as the widest.
      const used = view.name.startsWith('$') ? nets.slice(0, nets.findLastIndex(net => net !== X) + 1) : nets;
      return { pin: name, nets: used, direction, span };
    });
    addInstance(this.wiring, resolve, { name: form.name.name, type: view.name, span, connections, properties });
  }
}

export function readEdif(file: SourceFile, run: Run): Definition[] {
  const libraries = new Libraries(readForms(new SourceText(file)));
  return libraries.views.flatMap((view): Definition[] => {
    const contents = view.contents?.only(0, 'instance net timing simulate boundingBox figure commentGraphics');
    if (!contents) return [];
    const types = new Set(contents.all('instance').map(instance => libraries.viewOf(instance, view)));
    return [
      {
        name: view.name,
        span: view.form.span,
        uses: [...types].filter(type => levelOf(type) === undefined).map(type => type.name),
        isTop: view === libraries.top,
        build: (module, resolve) => new CellBuilder(new Wiring(module, run), libraries, view, contents).build(resolve),
      },
    ];
  });
}
