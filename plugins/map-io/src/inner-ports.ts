import {
  Builder,
  type Cell,
  type Module,
  type Net,
  type Pin,
  type Port,
  ZERO,
  pinOutputWidth,
  pinOutputs,
} from '@gatewright/kernel';
import type { FloatingNets } from './floating.ts';

/** The ports that carry a floating port's drive out of its module. */
export interface SplitPort {
  readonly data: string;
  readonly enable: string;
  /** For each bit, whether it is only ever pulled low, which decides what it reads when released. */
  readonly openDrain: readonly boolean[];
}

function freePortName(module: Module, wanted: string): string {
  let name = wanted;
  for (let n = 2; module.ports.some(port => port.name.toLowerCase() === name.toLowerCase()); n++)
    name = `${wanted}_${n}`;
  return name;
}

/** Gives a kept module plain outputs for the data and the enable of a floating port. An `inout` port becomes an input. */
export function splitPort(module: Module, floating: FloatingNets, port: Port, output: Cell<'output'>): SplitPort {
  const drives = output.inputs.value.map(net => floating.driveOf(net));
  const index = module.ports.indexOf(port);
  if (port.direction === 'inout') module.ports[index] = { ...port, direction: 'in' };
  else module.ports.splice(index, 1);
  module.remove(output);
  const addOutput = (wanted: string, value: Net[]): string => {
    const name = freePortName(module, wanted);
    module.ports.push({ name, direction: 'out', width: port.width, span: port.span });
    module.add('output', { value }, { name }, 0, port.span);
    return name;
  };
  return {
    data: addOutput(
      port.direction === 'inout' ? `${port.name}_data` : port.name,
      drives.map(drive => drive.data),
    ),
    enable: addOutput(
      `${port.name}_enable`,
      drives.map(drive => drive.enable),
    ),
    openDrain: drives.map(drive => drive.data === ZERO),
  };
}

/** Moves the three-state buffers of an instance's split ports out to the module that holds it. */
export function reconnect(module: Module, instance: Cell<'instance'>, splits: ReadonlyMap<string, SplitPort>): void {
  const pins = instance.params.pins.flatMap((pin): Pin[] => {
    const split = splits.get(pin.name);
    if (!split) return [pin];
    const outputs = [split.data, split.enable].map((name): Pin => ({ name, direction: 'out', width: pin.width }));
    return pin.direction === 'inout' ? [{ ...pin, direction: 'in' }, ...outputs] : outputs;
  });
  const rebuilt = module.add(
    'instance',
    instance.inputs,
    { ...instance.params, pins },
    pinOutputWidth(pins),
    instance.span,
  );
  rebuilt.attributes = instance.attributes;
  module.remove(instance);
  const builder = new Builder(module);
  builder.span = instance.span;
  const driven = Object.fromEntries(pinOutputs(rebuilt));
  for (const [pin, nets] of pinOutputs(instance)) {
    const split = splits.get(pin);
    const name = `${instance.params.name}.${pin}`;
    const buffered =
      split &&
      nets.flatMap((_, i) => {
        const data = split.openDrain[i] ? ZERO : driven[split.data][i];
        return builder.cell('three-state', { data: [data], enable: [driven[split.enable][i]] }, { name }, 1);
      });
    module.replace(nets, buffered ?? driven[pin]);
  }
}
