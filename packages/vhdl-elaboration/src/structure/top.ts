import { Refusal, nearestName } from '@gatewright/kernel';
import type { Association, Binding, ObjectDeclaration } from '@gatewright/vhdl-analysis';
import { Elaboration, type ElaborationRequest } from '../elaboration.ts';
import type { Machine } from '../machine.ts';
import { isHardware } from '../values/subtypes.ts';
import { type Value, isUnknowable, textOf } from '../values/values.ts';
import { interfaceOf } from './instances.ts';
import { finish, moduleFor } from './modules.ts';
import { genericValues } from './netlists.ts';

function overridden({ entity }: Binding, name: string): ObjectDeclaration {
  const generics = entity.generics.filter(generic => generic.kind === 'object');
  const generic = generics.find(each => each.key === name.toLowerCase() || each.key === name);
  if (generic) return generic;
  const near = nearestName(
    name,
    generics.map(each => each.name),
  );
  const help = near
    ? `did you mean \`${near}\`?`
    : generics.length
      ? `its generics are ${generics.map(each => each.name).join(', ')}`
      : undefined;
  throw new Refusal(
    { code: 'missing-generic', message: `\`${entity.name}\` has no generic \`${name}\``, span: entity.span, help },
    'usage',
  );
}

/** The text of an override as VHDL: a string or a vector may have come without its quotes. */
function sourceOf(m: Machine, { subtype: { type } }: ObjectDeclaration, text: string, value: Value): string {
  const element = type.kind === 'array' ? type.element.type : undefined;
  if (element?.key === 'character') return `"${textOf(value)?.replaceAll('"', '""')}"`;
  if (element && m.encodings.isLogic(element) && /^[01uxzwlh-]+$/i.test(text)) return `"${text.toUpperCase()}"`;
  return typeof value === 'number' && type.kind === 'enumeration'
    ? type.literals[value]
    : type.kind === 'real' && /^[+-]?\d+$/.test(text)
      ? `${text}.0`
      : text;
}

/** Elaborates the top unit, and all below it, into the run's design. */
export function elaborate(request: ElaborationRequest, top: Binding): void {
  const elaboration = new Elaboration(request);
  const { run, analysis } = request;
  const { entity } = top;
  const m = elaboration.outside;
  const given = Object.entries(run.settings.generics).map(([name, text]) => ({ formal: overridden(top, name), text }));
  const generics = given.map(({ formal, text }): Association => ({
    formal,
    part: undefined,
    actual: analysis.genericValue(top, formal, text),
    target: undefined,
    output: undefined,
    span: formal.span,
  }));
  const { frame, ports } = interfaceOf(m, top, generics, [], entity.span);
  const valueOf = (generic: ObjectDeclaration): Value => {
    const slot = frame.bindings.get(generic);
    return slot?.kind === 'slot' ? slot.value : 0;
  };
  for (const generic of entity.generics) {
    const value = generic.kind === 'object' ? valueOf(generic) : 0;
    if (isUnknowable(value)) m.refuse({ ...value.problem, span: generic.span });
  }
  for (const { declaration, subtype } of ports)
    if (!isHardware(subtype))
      m.refuse({
        code: 'no-hardware',
        message: `the port \`${declaration.name}\` is of type \`${subtype.type.name}\`, which has no hardware form`,
        span: declaration.span,
      });
  const { context, generics: genericClause, ports: portClause } = entity.text;
  const overrides = Object.fromEntries(
    given.map(({ formal, text }) => [formal.name, sourceOf(m, formal, text, valueOf(formal))]),
  );
  const origin = {
    context,
    ...(genericClause && { genericClause }),
    ...(portClause && { portClause }),
    ...(entity.generics.length && { generics: genericValues(m, entity, frame) }),
    ...(given.length && { overrides }),
  };
  run.design.topName = moduleFor(m, top, frame, ports, entity.span, origin).name;
  elaboration.externalNames?.link();
  for (const { machine } of [...(elaboration.externalNames?.units.values() ?? [])].reverse())
    finish((elaboration.current = machine));
  for (const name of request.group)
    if (!elaboration.usedGroups.has(name.toLowerCase()))
      run.warn({
        code: 'group',
        message: `no process, block, generate or called subprogram is named \`${name}\`, so nothing is grouped`,
      });
}
