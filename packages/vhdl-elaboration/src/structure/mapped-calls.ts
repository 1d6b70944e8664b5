import { type Bus, type Pin, pinOutputWidth, pinOutputs } from '@gatewright/kernel';
import type { BuiltInContext } from '../expressions/built-in-calls.ts';
import { conform } from '../expressions/conforming.ts';
import type { Value } from '../values/values.ts';
import { addInstance, interfaceOf } from './instances.ts';
import { shapeOf } from './shapes.ts';

/** A netlist's ports have no types, so the parameters give the pins, and linking checks them. */
function instantiateNetlist(
  call: BuiltInContext,
  type: string,
  ports: readonly Pin[],
  resultPort: string | undefined,
  refuse: (message: string) => never,
): Value | undefined {
  const { machine: m, subprogram, span, bindings } = call;
  const inputs: Record<string, Bus> = {};
  const pins: Pin[] = subprogram.parameters.map(({ name, mode = 'in' }, i) => {
    if (mode !== 'in' && mode !== 'out')
      return refuse(`the parameter \`${name}\` is bidirectional, and a call has no wire for that`);
    if (mode === 'in') inputs[name] = call.argumentBits(i);
    const { subtype } = bindings[i];
    return { name, direction: mode, width: m.codec.width(subtype), shape: shapeOf(m, subtype) };
  });
  const isResult = (key: string): boolean =>
    resultPort ? key === resultPort.toLowerCase() : !subprogram.parameters.some(parameter => parameter.key === key);
  const results = subprogram.result
    ? ports.filter(port => port.direction === 'out' && isResult(port.name.toLowerCase()))
    : [];
  if (subprogram.result && results.length !== 1)
    refuse(`\`return_port_name\` must name the output of \`${type}\` that gives the result of \`${subprogram.name}\``);
  pins.push(...results.map(({ name, direction, width }) => ({ name, direction, width })));
  const name = `${m.prefix}${subprogram.name}_${++m.mappedCalls}`;
  const params = { type, name, pins, parameters: {}, removable: false };
  const outputs = pinOutputs(m.module.add('primitive', inputs, params, pinOutputWidth(pins), span));
  for (const [i, { subtype }] of bindings.entries())
    if (pins[i].direction === 'out') call.output(i, m.codec.decode(outputs.get(pins[i].name) ?? [], subtype));
  return results.length ? call.result(outputs.get(results[0].name) ?? []) : undefined;
}

/** Makes a call an instance of an entity whose ports are named as the parameters are. */
export function instantiateCall(
  call: BuiltInContext,
  args: readonly Value[],
  entityName: string,
  resultPort: string | undefined,
): Value | undefined {
  const { machine: m, subprogram, span } = call;
  const refuse = (message: string): never =>
    m.refuse({
      code: 'map-to-entity',
      message,
      span,
      related: [{ span: subprogram.span, message: 'the subprogram is declared here' }],
    });
  const entity = m.elaboration.analysis.entity(entityName);
  const netlistPorts = entity ? undefined : m.elaboration.netlists?.ports(entityName, span);
  if (netlistPorts) return instantiateNetlist(call, entityName, netlistPorts, resultPort, refuse);
  const binding =
    entity ?? refuse(`\`${subprogram.name}\` is mapped to \`${entityName}\`, but there is no such entity`);
  const { frame, ports } = m.apart(undefined, () => interfaceOf(m, binding, [], [], span));
  const cell = addInstance(m, binding, frame, ports, {
    name: `${m.prefix}${subprogram.name}_${++m.mappedCalls}`,
    span,
  });
  const outputs = pinOutputs(cell);
  const indexOf = (key: string): number => subprogram.parameters.findIndex(parameter => parameter.key === key);
  for (const { key, name } of subprogram.parameters)
    if (!ports.some(port => port.declaration.key === key))
      refuse(`\`${entityName}\` has no port for the parameter \`${name}\``);
  const results = ports.filter(
    ({ declaration, direction }) =>
      direction === 'out' && (resultPort ? declaration.key === resultPort.toLowerCase() : indexOf(declaration.key) < 0),
  );
  if (subprogram.result && results.length !== 1)
    refuse(
      `\`return_port_name\` must name the output of \`${entityName}\` that gives the result of \`${subprogram.name}\``,
    );
  for (const { declaration, direction, subtype, initial } of ports) {
    const index = indexOf(declaration.key);
    const parameter = subprogram.parameters[index];
    if (parameter && (parameter.subtype.type !== subtype.type || (parameter.mode ?? 'in') !== direction))
      refuse(`the parameter \`${parameter.name}\` differs from its port in type or mode`);
    if (direction === 'inout')
      refuse(`the port \`${declaration.name}\` is bidirectional, and a call has no wire for that`);
    if (direction === 'in')
      cell.inputs[declaration.name] = m.codec.encode(
        conform(
          m,
          args[index] ?? initial ?? refuse(`no parameter feeds the port \`${declaration.name}\``),
          subtype,
          call,
        ),
        subtype,
      );
    else if (parameter) call.output(index, m.codec.decode(outputs.get(declaration.name) ?? [], subtype));
  }
  if (!subprogram.result) return undefined;
  const [{ declaration, subtype }] = results;
  if (subtype.type !== subprogram.result.type)
    refuse(`the port \`${declaration.name}\` does not have the type that \`${subprogram.name}\` returns`);
  return m.codec.decode(outputs.get(declaration.name) ?? [], subtype);
}
